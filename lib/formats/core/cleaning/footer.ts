// The option `skipFooter`, and the warning for a row of totals that is read as a record.
import { excerpt, MillraceWarning } from "../../../errors/millrace-error.js";
import type { Row } from "../../../records/row.js";
import type { BadRecord } from "../reading/reader-definition.js";
import {
  type Cells,
  cellsOf,
  isMeanRow,
  isNumberText,
  isTotalsRow,
  RecentRows,
  type RowsAbove,
  startsWithTotal,
} from "./totals.js";

/** A row as the scanner found it, with its place in the row's text. */
export interface FoundRow {
  readonly row: Row;
  readonly line: number;
  readonly start?: number;
  readonly end?: number;
}

/** A footer need not be in the table's format, so bad records are held back as rows are. */
export type Found = FoundRow | BadRecord;

/** Holds back what may be the footer of an input. */
export interface Footer {
  /** Whether it holds nothing back, and would not at any other place in the input. */
  readonly canBeCut: boolean;
  /** Takes the next record, and returns those that are now known not to be part of the footer. */
  add(found: Found): readonly Found[];
  /**
   * Returns the held records that are not part of the footer. `lastLine` is the last line that was
   * not blank.
   */
  end(lastLine: number): readonly Found[];
}

/** A footer of so many lines in a table, or of so many records in other formats. */
export class CountedFooter implements Footer {
  readonly canBeCut = false;
  private held: Found[] = [];
  /** `held` is a ring buffer once it is full, and this is the index of its oldest entry. */
  private oldest = 0;

  constructor(
    private readonly count: number,
    private readonly countsLines: boolean,
  ) {}

  add(found: Found): readonly Found[] {
    const { held, oldest } = this;
    if (held.length < this.count) {
      held.push(found);
      return [];
    }
    const released = held[oldest];
    held[oldest] = found;
    this.oldest = (oldest + 1) % this.count;
    return [released];
  }

  end(lastLine: number): readonly Found[] {
    const inOrder = [...this.held.slice(this.oldest), ...this.held.slice(0, this.oldest)];
    this.held = [];
    return this.countsLines ? inOrder.filter(({ line }) => line <= lastLine - this.count) : [];
  }
}

/** No footer is taken to have more lines than this. */
const LONGEST_FOOTER = 20;

/** How notes start. Programs from DOS end a file with a Ctrl-Z. */
const NOTE =
  /^(?:[*#©†\cZ]|-{3}|={3}|\(?\d+ (?:rows?|records?)\b|(?:exported|generated|created|printed|downloaded|updated|last updated) (?:on|at|by|from|\d)|(?:exported|generated|sources?|notes?|quelle|stand|fuente)\s?:|page \d|copyright|end of (?:report|file|data))/i;
const STATISTIC = /^(?:average|avg|mean|median|count|min(?:imum)?|max(?:imum)?)\b/i;

export interface Line {
  readonly cells: Cells;
  readonly line: number;
}

/** A bad record has only its text, which is cut at any of the usual separators. */
export function lineOf(found: Found): Line {
  const cells =
    "row" in found ? cellsOf(found.row) : found.text.split(/[,;|\t]/).map((cell) => cell.trim());
  return { cells, line: found.line };
}

/** Whether a line could belong to a footer, by a look at it alone. */
function mayBeFooter(cells: Cells): boolean {
  const filled = cells.filter(Boolean);
  if (cells[0] === "" || filled.length <= 1 || NOTE.test(filled[0])) return true;
  return STATISTIC.test(filled[0]) || filled.some(startsWithTotal);
}

/** Most rows are told from a footer by their first two cells, which saves cutting out the rest. */
function isPlainlyRecord(row: Row): boolean {
  if (row.size < 2) return false;
  const [first, second] = [row.textAt(0).trim(), row.textAt(1).trim()];
  if (first === "" || second === "" || startsWithTotal(second)) return false;
  return !startsWithTotal(first) && !NOTE.test(first) && !STATISTIC.test(first);
}

/**
 * How many of the last lines of a table are a footer: totals or a note, and what follows them.
 * `lines` has the rows above them too, all of them if `isAll`.
 */
export function footerLength(lines: readonly Line[], isAll: boolean): number {
  const lastRecord = lines.findLastIndex(({ cells }) => !mayBeFooter(cells));
  const first = Math.max(lastRecord + 1, lines.length - LONGEST_FOOTER, 1);
  for (let start = first; start < lines.length; start++) {
    const above = { rows: lines.slice(0, start).map(({ cells }) => cells), isAll };
    const [opening, ...rest] = lines.slice(start);
    const previous = lines[start - 1];
    const standsApart = opening.line > previous.line + 1 || !previous.cells.some(Boolean);
    const opens =
      isTotalsRow(opening.cells, above) ||
      isMeanRow(opening.cells, above) ||
      isNote(opening.cells, above, standsApart);
    if (opens && rest.every(({ cells }) => goesOnWithFooter(cells, above))) {
      return lines.length - start;
    }
  }
  return 0;
}

/**
 * Whether a line is a note. A record with only its first field filled, or one that is cut off, must
 * not pass for one.
 */
function isNote(cells: Cells, { rows }: RowsAbove, standsApart: boolean): boolean {
  const filled = cells.filter(Boolean);
  const width = rows[0].length;
  if (width < 2 || filled.length === 0 || filled.some(isNumberText)) return false;
  const isLikeOthers = rows.some((row) => NOTE.test(row[0]) || row.filter(Boolean).length === 1);
  if (isLikeOthers && cells.length === width) return false;
  if (NOTE.test(filled[0])) return filled.length === 1 || cells.length !== width;
  if (filled.length > 1) return false;
  const standsAmongNumbers = rows.every((row) => /^\d|^$/.test(row[0]));
  const isProse = /^\D\S* \S/.test(cells[0]);
  if (standsApart) return isProse || cells.length === 1;
  const wordsIn = (text: string): number => text.split(" ").length;
  const isSentence = wordsIn(cells[0]) > 3 && rows.every((row) => wordsIn(row[0]) < 3);
  return isProse && (standsAmongNumbers || isSentence);
}

function goesOnWithFooter(cells: Cells, above: RowsAbove): boolean {
  const label = cells.find(Boolean) ?? "";
  const isLabelled = STATISTIC.test(label) || NOTE.test(label) || startsWithTotal(label);
  return isLabelled || !cells.some(isNumberText) || isTotalsRow(cells, above);
}

/**
 * A footer that is recognised by its contents. Only rows that could belong to one are held back.
 */
export class DetectedFooter implements Footer {
  private held: (Line & { readonly found: Found })[] = [];
  private readonly recent = new RecentRows();

  constructor(private readonly warn: (reason: string, line: number) => void) {}

  get canBeCut(): boolean {
    return this.held.length === 0;
  }

  add(found: Found): readonly Found[] {
    if (this.held.length === 0 && "row" in found && isPlainlyRecord(found.row)) {
      this.remember(found);
      return [found];
    }
    const { cells } = lineOf(found);
    if ("row" in found && cells.length > 1 && !cells.some(Boolean)) {
      this.warn("passed over rows of nothing", found.line);
      return [];
    }
    this.held.push({ found, cells, line: found.line });
    return this.release(mayBeFooter(cells) ? LONGEST_FOOTER : 0);
  }

  end(): readonly Found[] {
    const { held, recent } = this;
    const above = recent.rows.map((row) => ({ cells: cellsOf(row), line: row.line }));
    const length = Math.min(footerLength([...above, ...held], recent.isAll), held.length);
    if (length > 0) {
      const { cells, line } = held[held.length - length];
      this.warn(
        `passed over the footer, which starts with ${excerpt(cells.find(Boolean) ?? "")}`,
        line,
      );
    }
    return this.release(length);
  }

  private release(kept: number): Found[] {
    const released = this.held.splice(0, this.held.length - kept).map(({ found }) => found);
    for (const found of released) if ("row" in found) this.remember(found);
    return released;
  }

  private remember({ row, line }: FoundRow): void {
    row.line = line;
    this.recent.addAll([row]);
  }
}

/** A row of totals may have this many notes below it. */
const MOST_NOTES = 4;

/** The warning for an input that ends in a row of totals, if it does. */
export function checkTotals(
  { rows, isAll }: RecentRows,
  skipped: number | "auto" = 0,
): MillraceWarning | undefined {
  const tail = rows.slice(-1 - MOST_NOTES).map(cellsOf);
  if (!tail.some(mayBeFooter)) return undefined;
  const fromEnd = tail.length - tail.findLastIndex((cells) => cells.some(isNumberText));
  const cells = tail.at(-fromEnd);
  if (!cells || !mayBeFooter(cells)) return undefined;
  if (!isTotalsRow(cells, { rows: rows.slice(0, -fromEnd).map(cellsOf), isAll })) return undefined;
  const { file, line } = rows[rows.length - fromEnd];
  const reason = "the row looks like the totals of those above it, and is read as a record";
  return new MillraceWarning("BAD_VALUE", reason, {
    file: file?.name,
    line,
    hint: skipped
      ? "To leave it out, give --skip-footer (skipFooter) more lines."
      : `To leave it out, use --skip-footer ${fromEnd} (skipFooter), or --auto (auto).`,
  });
}
