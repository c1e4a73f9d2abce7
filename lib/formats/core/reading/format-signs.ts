// What the first lines of an input say about its format, to warn of one that is read wrongly.
import { excerpt } from "../../../errors/millrace-error.js";
import { readNumber } from "../cleaning/number-spelling.js";
import type { FormatWarning } from "./reader-definition.js";
import { titleHint } from "../scanning/table.js";

/** The separators that tables commonly have, with their names on the command line. */
export const SEPARATOR_NAMES: ReadonlyMap<string, string> = new Map([
  [",", "comma"],
  ["\t", "tab"],
  [";", "semicolon"],
  ["|", "pipe"],
]);

export const QUOTED_TSV_HINT =
  "To read fields in quotes, use --icsv --ifs tab (readCsv), or --auto (auto).";

const JSON_START = /^\s*(?:\[\s*)?\{\s*"/;

export function checkJson(
  firstLines: readonly string[],
  format: string,
): FormatWarning | undefined {
  return JSON_START.test(firstLines.join("")) ? looksLike("JSON", format) : undefined;
}

/** For input that is read as DKVP only because no format was given. */
export function checkPairs(
  firstLines: readonly string[],
  pairSeparator: string,
): FormatWarning | undefined {
  const lines = withoutBlanks(firstLines);
  if (lines.length < 2 || lines[0].includes(pairSeparator)) return undefined;
  const separator = commonSeparator(lines.slice(0, 2));
  return separator === undefined
    ? undefined
    : looksLike(separator === "\t" ? "TSV" : "CSV", "DKVP");
}

/** For a table that was read as one column, with the default separator. */
export function checkOneColumn(
  firstLines: readonly string[],
  format: string,
): FormatWarning | undefined {
  const lines = withoutBlanks(firstLines);
  const separator = lines.length < 2 ? undefined : commonSeparator(lines.slice(0, 1));
  if (separator !== undefined && (format === "CSV" || commonSeparator(lines) === separator)) {
    return {
      reason: `the input is read as one column, though its header holds ${excerpt(separator)}`,
      hint: `If that is the separator, use --icsv --ifs ${SEPARATOR_NAMES.get(separator) ?? ""} (separator), or --auto (auto).`,
    };
  }
  const below = lines.slice(1).slice(-3);
  const mayBeTitle = /\S \S/.test(firstLines.at(0) ?? "") || firstLines.at(1) === "";
  if (!mayBeTitle || below.length < 2 || !isTrueSeparator(commonSeparator(below), below)) {
    return undefined;
  }
  return {
    reason: "the input is read as one column, though the lines below the first look like a table",
    hint: titleHint("N"),
  };
}

/**
 * For CSV that was split at commas by default, where those may be decimal commas or part of the
 * text.
 */
export function checkCommas(
  firstLines: readonly string[],
  hasHeader: boolean,
): FormatWarning | undefined {
  const lines = withoutBlanks(firstLines);
  const records = lines.slice(hasHeader ? 1 : 0);
  const rival = records.length > 0 ? commonSeparator(lines) : undefined;
  if (rival === undefined || rival === ",") return undefined;
  const cells = records.flatMap((line) => line.replace(/"[^"]*"/g, "").split(rival));
  const withCommas = cells.filter((cell) => cell.includes(","));
  const isOneValue = (cell: string): boolean =>
    readNumber(cell, ",") !== undefined || !/,\S/.test(cell);
  if (withCommas.length === 0 || !withCommas.every(isOneValue)) return undefined;
  return {
    reason: `the input is split at commas, though each line holds ${excerpt(rival)} equally often`,
    hint: `If that is the separator, use --ifs ${SEPARATOR_NAMES.get(rival) ?? ""} (separator), or --auto (auto).`,
  };
}

/** For CSV such as `a, b, c`. */
export function checkSpacedNames(names: readonly string[]): FormatWarning | undefined {
  if (names.length < 2 || !names.slice(1).every((name) => name.startsWith(" "))) return undefined;
  return {
    reason: "a space follows each separator, and is read as part of the field",
    hint: "To drop it, use --csv-trim-leading-space (trimLeadingSpace), or --auto (auto).",
  };
}

/** For TSV such as `"a"`, tab, `"b"`. */
export function checkQuotedNames(names: readonly string[]): FormatWarning | undefined {
  if (names.length === 0 || !names.every((name) => /^".*"$/.test(name))) return undefined;
  return { reason: "the names stand in quotes, which are text in TSV", hint: QUOTED_TSV_HINT };
}

function looksLike(format: string, readAs: string): FormatWarning {
  return {
    reason: `the input looks like ${format}, but is read as ${readAs}`,
    hint: `To read it as ${format}, use --i${format.toLowerCase()}, or --auto (auto).`,
  };
}

function withoutBlanks(lines: readonly string[]): string[] {
  return lines.filter((line) => line.trim() !== "");
}

/** A separator that all the lines hold equally often, outside quotes. */
function commonSeparator(lines: readonly string[]): string | undefined {
  const unquoted = lines.map((line) => line.replace(/"[^"]*"/g, ""));
  return ["\t", ";", "|", ","].find((separator) => {
    const counts = unquoted.map((line) => line.split(separator).length - 1);
    return counts.every((count) => count > 0 && count === counts[0]);
  });
}

/** A character that a space follows is punctuation in prose, and no separator. */
function isTrueSeparator(separator: string | undefined, lines: readonly string[]): boolean {
  return separator !== undefined && !lines[0].includes(`${separator} `);
}
