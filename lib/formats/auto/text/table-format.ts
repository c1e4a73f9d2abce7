// Which of CSV, TSV and aligned columns a table is.
import { excerpt } from "../../../errors/millrace-error.js";
import type { Settings } from "../../../stream/settings.js";
import { isNumberText } from "../../core/cleaning/totals.js";
import type { ReaderDefinition } from "../../core/reading/reader-definition.js";
import { looksLikeWindowsPath } from "../../tsv/signs.js";
import { findAlignment } from "./aligned.js";
import { findQuoting, findSeparator, rareSeparatorOf } from "./delimiters.js";
import type { Findings } from "../findings.js";
import { HEAD_LENGTH } from "./first-lines.js";
import { sourceOf } from "../sources.js";
import { runTrial, type TryOptions } from "../trial.js";

interface TableSample {
  readonly text: string;
  /** Its first lines, without comments. */
  readonly lines: readonly string[];
  readonly csv: ReaderDefinition;
  /** Whether another format than CSV may be chosen. */
  readonly isOpen: boolean;
  readonly settings: Settings;
}

/** The names of the formats to read and to write a table with. */
type FormatNames = [input: string, output: string];

const QUOTED_BETWEEN_TABS = /(?:^|\t)"[^"]*(?:""[^"]*)*"(?:\t|$)/m;

export async function findTableFormat(
  sample: TableSample,
  findings: Findings,
): Promise<FormatNames> {
  const { text, lines, csv, isOpen, settings } = sample;
  const filled = lines.filter((line) => line.trim() !== "");
  const readerOf = (length: number): TryOptions => {
    const source = sourceOf(text.slice(0, length), findings.isWhole && text.length <= length);
    return (options) => runTrial(source, csv, options, settings);
  };
  const usual = await findSeparator(filled.at(0) ?? "", readerOf(HEAD_LENGTH), findings);
  const separator = usual ?? rareSeparatorOf(filled);
  if (separator === undefined && isOpen && findAlignment(lines, findings)) {
    return ["pprint", "pprint"];
  }

  let output = "csv";
  if (separator === "\t" && isOpen) {
    const hasPaths = text.includes("\\") && text.split(/[\t\r\n]/).some(looksLikeWindowsPath);
    if (!hasPaths && !QUOTED_BETWEEN_TABS.test(text)) return ["tsv", "tsv"];
    const cause = hasPaths ? "backslashes that are no escapes" : "fields in quotes";
    findings.choose({ separator }, `it has tabs, with ${cause}`);
    output = hasPaths ? "tsvlite" : "tsv";
  } else if (
    separator === "," &&
    filled.length > 1 &&
    !filled[0].includes(",") &&
    filled.slice(1).every(isNumberText)
  ) {
    findings.choose({ separator: ";" }, "it has one column, whose commas belong to its numbers");
  } else if (separator === undefined) {
    warnOfQuotedLines(filled, findings);
  } else if (separator !== ",") {
    findings.choose({ separator }, `the separator is ${excerpt(separator)}`);
  }
  await findQuoting(
    filled,
    (findings.options.separator ?? ",") as string,
    readerOf(Infinity),
    findings,
  );
  return ["csv", output];
}

/** A spreadsheet that has opened CSV as one column saves each line as one quoted field. */
function warnOfQuotedLines(filled: readonly string[], findings: Findings): void {
  if (filled.length < 2 || !filled.every((line) => /^"[^,]*,.*"$/.test(line) && !/, /.test(line))) {
    return;
  }
  findings.warn("each line stands in quotes as a whole, so the table is read as one column", {
    hint: "To take the quotes off, pipe it through millrace --icsv --implicit-csv-header --onidx cat.",
  });
}
