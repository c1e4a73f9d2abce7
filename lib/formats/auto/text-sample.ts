// From the first bytes of a text to its encoding, its format and its separator.
import { extname } from "node:path";
import { withoutCompressionExtension } from "../../io/codecs/compression.js";
import { Decoder } from "../../io/decoder.js";
import type { OptionBag } from "../../options/options.js";
import type { Settings } from "../../stream/settings.js";
import { isNumberText } from "../core/cleaning/totals.js";
import type { ReaderDefinition } from "../core/reading/reader-definition.js";
import { findQuoting, findSeparator } from "./delimiters.js";
import { findEncoding } from "./encoding.js";
import type { Findings } from "./findings.js";
import type { FormatChoice } from "./guess.js";
import { findJsonLayout } from "./json-layout.js";
import { sourceOf } from "./sources.js";
import { formatOfLines, isAligned, logPresetOf } from "./text-format.js";
import { runTrial, type Trial } from "./trial.js";
import { looksLikeWindowsPath } from "../tsv/signs.js";

/** The format and the separator show within this much text. */
const HEAD_LENGTH = 1 << 15;
const HEAD_LINES = 200;

const FENCE = "```";

/** Files under these names hold all kinds of text, so their content decides. */
const LOOSELY_NAMED = ["csv", "tsv", "json", "jsonl", "log"];

export async function findTextFormat(
  sample: Buffer | string,
  candidates: readonly ReaderDefinition[],
  findings: Findings,
  settings: Settings,
): Promise<FormatChoice> {
  if (typeof sample !== "string") findEncoding(sample, findings);
  const decoder = new Decoder(findings.options.encoding as string | undefined);
  const text = decoder.decode(sample, findings.isWhole);
  const source = sourceOf(text, findings.isWhole);
  const lines = firstLines(text, findings);
  const filled = lines.filter((line) => line.trim() !== "");

  const named = (name: string): ReaderDefinition | undefined =>
    candidates.find(({ format }) => format.name === name);
  const extension = extname(withoutCompressionExtension(findings.file ?? "")).toLowerCase();
  const expected =
    candidates.length === 1
      ? candidates[0]
      : candidates.find(({ format }) => format.extensions.includes(extension));
  const expectedName = expected?.format.name;
  const isSettled = candidates.length === 1 || !LOOSELY_NAMED.includes(expectedName ?? "csv");
  let name = isSettled || filled.length === 0 ? expectedName : formatOfLines(lines);
  if (name?.startsWith("json") && expectedName?.startsWith("json")) {
    name = lines.some((line) => /^\s*\[/.test(line)) && !isSettled ? "json" : expectedName;
  }
  if (name === "log" && !findings.has("pattern")) {
    const pattern = logPresetOf(filled);
    if (pattern) findings.choose({ pattern }, `its lines fit the preset ${pattern}`);
    else name = undefined;
  }
  if (name?.startsWith("json")) findJsonLayout(text, findings);

  let output = name === "log" ? "jsonl" : name;
  const csv = named("csv");
  if (csv && (name ?? "csv") === "csv") {
    const head = sourceOf(
      text.slice(0, HEAD_LENGTH),
      findings.isWhole && text.length <= HEAD_LENGTH,
    );
    const readHead = (options: OptionBag): Promise<Trial> => runTrial(head, csv, options, settings);
    const readAll = (options: OptionBag): Promise<Trial> =>
      runTrial(source, csv, options, settings);
    const separator = await findSeparator(filled.at(0) ?? "", readHead, findings);
    [name, output] = tableFormatOf(separator, filled, text, !isSettled, findings);
    if (name === "csv")
      await findQuoting(filled, (findings.options.separator ?? ",") as string, readAll, findings);
    if (separator === undefined && name === "csv" && expectedName === "log") {
      const hint = "Give a regex with named groups, with --ilog (pattern).";
      findings.doubt("WRONG_FORMAT", "the lines fit no preset for logs", { hint });
    }
  }
  const definition = named(name ?? "csv") ?? candidates[0];
  const isSurprise = expected !== undefined && definition !== expected;
  return { definition, output: output ?? definition.format.name, isSurprise, source };
}

/** The first lines after those to be skipped, without comments. It chooses `skipComments` on the way. */
function firstLines(text: string, findings: Findings): string[] {
  const skipped = (findings.given.skipLines as number | undefined) ?? 0;
  const all = text.split(/\r\n?|\n/, skipped + HEAD_LINES + 1).slice(skipped);
  // The last one may be cut off.
  const isCut = all.length > HEAD_LINES || (!findings.isWhole && all.length > 1);
  const lines = all.slice(0, isCut ? -1 : undefined).map((line) => line.slice(0, HEAD_LENGTH));
  if (!findings.has("passComments")) {
    const skipComments = commentPrefixIn(lines);
    if (skipComments !== undefined)
      findings.choose({ skipComments }, `the lines that start with ${skipComments} are no data`);
  }
  const { passComments, skipComments } = findings.options;
  const given = (passComments ?? skipComments) as string | boolean | undefined;
  const prefix = given === true ? "#" : given;
  return prefix ? lines.filter((line) => !line.startsWith(prefix)) : lines;
}

/** A header or a record may start with `#` too, but then it has the separators of the other lines. */
function commentPrefixIn(lines: readonly string[]): string | undefined {
  if (lines.find(Boolean)?.startsWith(FENCE)) return FENCE;
  const marksIn = (line: string): string =>
    line.replace(/"[^"]*"/g, "").replace(/[^;\t|]/g, "") ||
    line.replace(/"[^"]*"/g, "").replace(/[^,]/g, "");
  return ["#", "//"].find((prefix) => {
    const comments = lines.filter((line) => line.startsWith(prefix));
    const others = lines.filter((line) => line !== "" && !line.startsWith(prefix));
    if (comments.length === 0 || others.length === 0) return false;
    if (/^\s*[[{]/.test(others[0])) return true;
    const usual = new Set(others.slice(0, 3).map(marksIn));
    if (usual.has(""))
      return (
        lines[0].startsWith(`${prefix} `) && comments.every((line) => line.startsWith(`${prefix} `))
      );
    return !comments.some((line) => usual.has(marksIn(line)));
  });
}

/** The formats to read and to write a table with. It chooses `separator` on the way. */
function tableFormatOf(
  separator: string | undefined,
  filled: readonly string[],
  text: string,
  mayLeaveCsv: boolean,
  findings: Findings,
): [input: string, output: string] {
  const [header = "", ...below] = filled;
  if (
    separator === "," &&
    !header.includes(",") &&
    below.every(isNumberText) &&
    !findings.has("separator")
  ) {
    findings.choose({ separator: ";" }, "it has one column, whose commas belong to its numbers");
    return ["csv", "csv"];
  }
  if (separator === undefined)
    return mayLeaveCsv && isAligned(filled) ? ["pprint", "pprint"] : ["csv", "csv"];
  if (separator !== "\t" || !mayLeaveCsv) {
    if (separator !== ",")
      findings.choose({ separator }, `the separator is ${JSON.stringify(separator)}`);
    return ["csv", "csv"];
  }
  const hasPaths = text.includes("\\") && text.split(/[\t\r\n]/).some(looksLikeWindowsPath);
  const hasQuotes = /(?:^|\t)"[^"]*(?:""[^"]*)*"(?:\t|$)/m.test(text);
  if (!hasPaths && !hasQuotes) return ["tsv", "tsv"];
  const cause = hasPaths ? "backslashes that are no escapes" : "fields in quotes";
  findings.choose({ separator }, `it has tabs, with ${cause}`);
  return ["csv", hasPaths ? "tsvlite" : "tsv"];
}
