import { excerpt, MillraceWarning } from "../../errors/millrace-error.js";
import type { RandomAccess } from "../../io/random-access.js";
import { awaited } from "../../stream/step.js";
import { BATCH_END, type BinaryReader, type Reading } from "../core/binary/binary-reader.js";
import type { ReadContext } from "../core/reading/reader-definition.js";
import { lettersOf } from "./columns.js";
import { openPackage, parseInPieces, parsePart } from "./container/package.js";
import type { ZipReader } from "./container/zip-reader.js";
import { SharedStrings } from "./shared-strings.js";
import { SheetParser, type SheetRow } from "./sheet-parser.js";
import { SheetTable, type TableOptions } from "./sheet-table.js";
import { readDateStyles } from "./styles.js";
import { chooseSheet, listOfSheets, readWorkbook, type Sheet, sheetsWithData } from "./workbook.js";

interface XlsxOptions extends TableOptions {
  readonly sheet: string | number | undefined;
}

/** Reads one sheet of a workbook as a stream. */
export class XlsxReader implements BinaryReader {
  private readonly strings: SharedStrings;
  private readonly parsed: SheetRow[] = [];
  private pieces: AsyncGenerator<number, undefined> | undefined;

  constructor(
    private readonly options: XlsxOptions,
    private readonly context: ReadContext,
  ) {
    this.strings = new SharedStrings(options.maxRecordBytes);
  }

  *readFile(file: RandomAccess): Reading {
    const { parser, pieces } = yield* awaited(this.openSheet(file));
    const table = new SheetTable(this.options, this.context);
    for (let isDone = false; !isDone;) {
      const [outcome] = yield* awaited(Promise.allSettled([pieces.next()]));
      isDone = outcome.status === "rejected" || outcome.value.done === true;
      // The rows before a fault still go out.
      for (const row of this.parsed.splice(0)) table.add(row);
      if (isDone) table.flush();
      if (outcome.status === "rejected") throw outcome.reason;
      yield BATCH_END;
    }
    this.warnOfUncomputed(parser);
  }

  close(): void {
    this.pieces?.return(undefined).catch(() => undefined);
    this.strings.release();
  }

  private async openSheet(
    file: RandomAccess,
  ): Promise<{ parser: SheetParser; pieces: AsyncGenerator<number, undefined> }> {
    const { strings, options, context } = this;
    const zip = await openPackage(file, options.maxRecordBytes);
    const { sheets, is1904, stringsPath, stylesPath } = await readWorkbook(zip);
    const sheet = chooseSheet(sheets, options.sheet);
    if (options.sheet === undefined) await this.warnOfOthers(zip, sheets, sheet);
    if (stringsPath !== undefined) await parsePart(zip, stringsPath, strings);
    const parser = new SheetParser({
      strings,
      dateStyles: await readDateStyles(zip, stylesPath),
      is1904,
      inference: context.inference,
      maxRecordBytes: options.maxRecordBytes,
      addRow: (row) => this.parsed.push(row),
    });
    return { parser, pieces: (this.pieces = parseInPieces(zip, sheet.path, parser)) };
  }

  private async warnOfOthers(zip: ZipReader, sheets: readonly Sheet[], read: Sheet): Promise<void> {
    const unread = sheets.filter(({ path }) => path !== read.path);
    const others = await sheetsWithData(zip, unread);
    if (others.length === 0) return;
    const reason = `only the sheet ${excerpt(read.name)} is read; there is also data in ${listOfSheets(others)}`;
    const hint = "To choose a sheet, use --sheet (sheet) with its name or number.";
    this.context.warn(
      new MillraceWarning("WRONG_FORMAT", reason, { file: this.context.file.name, hint }),
    );
  }

  private warnOfUncomputed({ uncomputed }: SheetParser): void {
    if (!uncomputed) return;
    const cell = `${lettersOf(uncomputed.column)}${uncomputed.row}`;
    const reason = `formulas such as the one in ${cell} were saved without their values, and read as empty`;
    const hint = "To compute them, open the workbook in a spreadsheet program and save it.";
    this.context.warn(
      new MillraceWarning("BAD_VALUE", reason, { file: this.context.file.name, hint }),
    );
  }
}
