import { MillraceWarning } from "../../../errors/millrace-error.js";
import type { Row } from "../../../records/row.js";
import { TextChunk } from "../../../records/text-chunk.js";
import { FieldWatch } from "../../../stream/watches/field-watch.js";
import type { Host } from "../../../stream/step.js";
import { jsonText } from "../../../text/json-text.js";
import { isTyped } from "../format.js";
import type { BadRecord, ReadContext, ReaderChoice } from "../reading/reader-definition.js";
import { CellCleaner } from "./cell-cleaner.js";
import type { CleanOptions } from "./clean-options.js";
import { ColumnTypes, type Misfit } from "./column-types.js";
import { ExpectedFields } from "./expectations.js";
import { CountedFooter, DetectedFooter, type Footer, type Found, type FoundRow } from "./footer.js";

/** Where rows go once they are clean. */
export interface CleanTarget extends Pick<ReadContext, "file" | "inference" | "warnOnce"> {
  accept(row: Row, line: number): void;
  refuse(record: BadRecord): void;
}

/**
 * Applies the options of clean-options.ts to what a scanner finds in one input. It passes over the
 * first records and the footer, cleans the cells of the rest, and gives them their types.
 */
export class RowCleaner {
  private toSkip: number;
  private lastLine = 0;
  private readonly width: number | undefined;
  private readonly footer: Footer | undefined;
  private readonly cells: CellCleaner | undefined;
  private readonly expected: ExpectedFields | undefined;
  private readonly columnTypes: ColumnTypes | undefined;
  private namedFields: FieldWatch | undefined;

  constructor(
    { definition, options }: ReaderChoice,
    host: Host,
    private readonly target: CleanTarget,
  ) {
    const { types, decimalComma, dateOrder, nullFields, skipFooter, expected } = options;
    const inference = isTyped(definition.format) ? undefined : target.inference;
    this.toSkip = options.skipRecords;
    this.width = expected?.width;
    if (skipFooter === "auto") this.footer = new DetectedFooter(this.warn.bind(this));
    else if (skipFooter) this.footer = new CountedFooter(skipFooter, "header" in options);
    if (CellCleaner.isWanted(options)) this.cells = new CellCleaner(options, inference);
    if (expected) this.expected = new ExpectedFields(expected, !inference);
    if (types || decimalComma) {
      this.columnTypes = new ColumnTypes({
        types,
        decimalComma,
        dateOrder,
        inference: target.inference,
        isTyped: !inference,
      });
    }
    const named = [...(types?.keys() ?? []), ...(nullFields ?? [])];
    if (named.length > 0) {
      this.namedFields = new FieldWatch(types ? "types" : "nullFields", [], named, host);
    }
  }

  /**
   * Whether any option asks for cleaning. If none does, no cleaner is made, and reading is no
   * slower for it.
   */
  static isWanted(options: CleanOptions): boolean {
    const { types, decimalComma, skipFooter, skipRecords, expected } = options;
    const others = [types, decimalComma, skipFooter, skipRecords, expected];
    return others.some(Boolean) || CellCleaner.isWanted(options);
  }

  /** Whether the rest of the input could be read by another cleaner. */
  get canBeCut(): boolean {
    return this.toSkip === 0 && (this.footer?.canBeCut ?? true);
  }

  /** The fields that options name and that no record has had so far. */
  get unseenFields(): unknown {
    return this.namedFields?.unseenFields;
  }

  add(found: Found): void {
    this.lastLine = found.line;
    if (this.toSkip > 0) this.toSkip--;
    else if (!this.footer) this.pass(found);
    else for (const released of this.footer.add(found)) this.pass(released);
  }

  /** In some formats a footer after a blank line is taken for a new header, and must still count. */
  addHeader(line: number): void {
    this.lastLine = line;
  }

  end(): void {
    for (const released of this.footer?.end(this.lastLine) ?? []) this.pass(released);
  }

  /** Warns of names in the options that no record had. It may be called again. */
  close(): void {
    this.namedFields?.warnOfNearMisses();
    this.namedFields = undefined;
  }

  private pass(found: Found): void {
    if (!("row" in found)) {
      this.target.refuse(found);
      return;
    }
    const { row, line } = found;
    const { size } = row;
    if (this.cells?.apply(row) === false) return;
    this.namedFields?.see(row.shape);
    const misfit =
      this.checkSize(size) ?? this.expected?.check(row) ?? this.columnTypes?.apply(row);
    if (misfit) this.target.refuse({ ...misfit, line, text: recordText(found) });
    else this.target.accept(row, line);
  }

  private checkSize(size: number): Misfit | undefined {
    const { width = size } = this;
    if (size === width) return undefined;
    return { reason: `the line has ${size} fields, but the first records have ${width}` };
  }

  private warn(reason: string, line: number): void {
    const file = this.target.file.name;
    this.target.warnOnce(reason, () => new MillraceWarning("BAD_VALUE", reason, { file, line }));
  }
}

/** A record as it stood in the input, or as JSON if the scanner did not say where that was. */
function recordText({ row, start, end }: FoundRow): string {
  if (start !== undefined && end !== undefined && row.source instanceof TextChunk) {
    return row.source.slice(start, end);
  }
  return jsonText(row.toMap(), { multiline: false });
}
