// The separator and the quotes of a table.
import { excerpt } from "../../../errors/millrace-error.js";
import type { OptionBag } from "../../../options/options.js";
import { type Cells, cellsOf, isNumberText } from "../../core/cleaning/totals.js";
import { SEPARATOR_NAMES } from "../../core/reading/format-signs.js";
import type { Findings } from "../findings.js";
import type { Trial, TryOptions } from "../trial.js";

/** With these, every line is a row of cells, whatever it holds. */
export const AS_CELLS: OptionBag = {
  header: false,
  ragged: true,
  types: undefined,
  decimalComma: false,
};

const RARE_SEPARATORS = ["\x01", "^", "~", "¦", "，", "；", ":"];

const SCORED_ROWS = 200;

/**
 * If a smaller share of the lines has the same number of fields, the character is taken to be no
 * separator.
 */
const LEAST_SHARE = 0.3;

/** The usual number of cells in a row, of the rows that have more than one. */
export function usualWidth(rows: readonly Cells[]): number {
  const counts = new Map<number, number>();
  for (const { length } of rows) if (length > 1) counts.set(length, (counts.get(length) ?? 0) + 1);
  const [widest] = [...counts].sort(([a, ofA], [b, ofB]) => ofB - ofA || b - a);
  return counts.size > 0 ? widest[0] : 1;
}

/** The separator that makes the best table of the first lines, or nothing for one column. */
export async function findSeparator(
  firstLine: string,
  read: TryOptions,
  findings: Findings,
): Promise<string | undefined> {
  if (findings.has("separator")) return findings.given.separator as string;
  const declared = /^"?sep=(.)"?$/i.exec(firstLine)?.[1];
  if (declared !== undefined) return declared;

  const scores: [separator: string, score: number][] = [];
  for (const separator of SEPARATOR_NAMES.keys()) {
    const options = { ...findings.options, ...AS_CELLS, separator };
    const lenient =
      findings.has("quoteChar") || findings.has("escapeChar") ? {} : { lazyQuotes: true };
    const score = Math.max(
      scoreOf(await read({ ...options, trimLeadingSpace: true })),
      scoreOf(await read({ ...options, ...lenient })),
    );
    scores.push([separator, score]);
  }
  const [[best, score], [rival, rivalScore]] = scores.sort(([, a], [, b]) => b - a);
  if (score === 0) return undefined;
  // A tab wins a tie, since the other candidates often occur in ordinary text and it hardly ever
  // does.
  if (scores.some(([separator, own]) => separator === "\t" && own === score)) return "\t";
  if (score === rivalScore) {
    const reason = `the separator may be ${excerpt(best)} or ${excerpt(rival)}`;
    const hint = `Say which, as in --ifs ${SEPARATOR_NAMES.get(best) ?? ""} (separator).`;
    findings.noteAmbiguity("WRONG_FORMAT", reason, { hint });
  }
  return best;
}

/**
 * A character that is seldom a separator counts as one only if every line holds it equally often.
 */
export function rareSeparatorOf(filled: readonly string[]): string | undefined {
  if (filled.length < 2) return undefined;
  if (/^"[^"]*"(?: "[^"]*")+$/.test(filled[0])) return " ";
  return RARE_SEPARATORS.find((separator) => {
    const [count, ...others] = filled.map((line) => line.split(separator).length);
    // A colon also stands in a time, in a URL and in prose.
    const isText = separator === ":" && /^\d|:[ /]|\d:\d/.test(filled[0]);
    return count > 1 && !isText && others.every((other) => other === count);
  });
}

/**
 * Scores a separator, mostly by the share of lines that have the same width. With semicolons and
 * decimal commas, both give lines of one width, so cells that hold no other separator earn a bonus.
 */
function scoreOf({ rows, bad }: Trial): number {
  const table = rows.slice(0, SCORED_ROWS).map(cellsOf);
  const width = usualWidth(table);
  const full = table.filter((cells) => cells.length === width);
  const lastLine = rows.at(table.length - 1)?.line ?? 0;
  const lines = table.length + bad.filter(({ line = 0 }) => line <= lastLine).length;
  if (width < 2 || (full.length < LEAST_SHARE * lines && table.at(-1) !== full.at(-1))) return 0;
  const isPlain = (cell: string): boolean => !/[,;|\t]/.test(cell) || isNumberText(cell);
  return (full.length + full.filter((cells) => cells.every(isPlain)).length / 2) / lines;
}

/** Chooses the options for CSV whose quotes are not those of RFC 4180. */
export async function findQuoting(
  lines: readonly string[],
  separator: string,
  read: TryOptions,
  findings: Findings,
): Promise<void> {
  const tabled = lines.filter((line) => line.includes(separator) && !/^sep=/i.test(line));
  const isPadded = (line: string): boolean =>
    !line
      .replace(/"[^"]*"/g, "")
      .split(separator)
      .slice(1)
      .some((cell) => /^\S/.test(cell));
  const isQuotedAfterSpace = tabled.some((line) => line.includes(`${separator} "`));
  if (isQuotedAfterSpace && tabled.filter(isPadded).length > tabled.length / 2) {
    findings.choose({ trimLeadingSpace: true }, "a space follows each separator");
  }
  if (["quoteChar", "escapeChar", "lazyQuotes"].some((name) => findings.has(name))) return;

  const options = { ...findings.options, ...AS_CELLS, separator };
  const plain = await read(options);
  const dialects: [OptionBag, string][] = [];
  if (hasSingleQuotes(plain)) dialects.push([{ quoteChar: "'" }, "fields stand in single quotes"]);
  if (plain.bad.length > 0) {
    dialects.push([{ escapeChar: "\\" }, "a backslash stands before each quote inside a field"]);
    dialects.push([{ lazyQuotes: true }, "quotes inside fields are not doubled"]);
  }
  for (const [dialect, reason] of dialects) {
    const { rows, bad } = await read({ ...options, ...dialect });
    // With fewer rows, a stray quote has swallowed the lines after it.
    if (bad.length > 0 || rows.length < plain.rows.length + plain.bad.length) continue;
    if (usualWidth(rows.map(cellsOf)) < 2 && tabled.length > 0) continue;
    findings.choose(dialect, reason);
    return;
  }
}

function hasSingleQuotes({ rows }: Trial): boolean {
  const table = rows.slice(0, SCORED_ROWS).map(cellsOf);
  const quoted = table.filter((cells) => cells.some((cell) => /^'.*'$/.test(cell)));
  return quoted.length > 1 && quoted.length >= table.length - 1;
}
