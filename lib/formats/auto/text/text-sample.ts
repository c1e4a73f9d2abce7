// From the first bytes of a text to its encoding and its format.
import { extname } from "node:path";
import { withoutCompressionExtension } from "../../../io/codecs/compression.js";
import { Decoder } from "../../../io/decoder.js";
import type { Settings } from "../../../stream/settings.js";
import type { ReaderDefinition } from "../../core/reading/reader-definition.js";
import { findEncoding } from "./encoding.js";
import type { Findings } from "../findings.js";
import { firstLines } from "./first-lines.js";
import type { FormatChoice } from "../guess.js";
import { findJsonLayout } from "./json-layout.js";
import { sourceOf } from "../sources.js";
import { findTableFormat } from "./table-format.js";
import { formatOfLines, logPresetOf, unreadableKindOf } from "./text-format.js";

/** Files with the extensions of these formats hold all kinds of text, so their content decides. */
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
  const lines = firstLines(text, findings);

  const named = (name: string): ReaderDefinition | undefined =>
    candidates.find(({ format }) => format.name === name);
  const expected =
    candidates.length === 1 ? candidates[0] : readerByName(candidates, findings.file);
  const expectedName = expected?.format.name;
  // An old .xls file is often text, so a binary format counts only by its first bytes.
  const isLoose =
    LOOSELY_NAMED.includes(expectedName ?? "csv") || expected?.format.binary !== undefined;
  const isOpen = candidates.length > 1 && isLoose;
  let input = isOpen ? findFormatName(lines, expectedName, findings) : expectedName;
  let output = input === "log" ? "jsonl" : input;
  if (input?.startsWith("json")) findJsonLayout(text, findings);

  const csv = named("csv");
  if (csv && (input ?? "csv") === "csv") {
    [input, output] = await findTableFormat({ text, lines, csv, isOpen, settings }, findings);
    if (input === "csv" && expectedName === "log" && !/[,;|\t]/.test(lines[0])) {
      const hint = "Give a regex with named groups, with --ilog (pattern).";
      findings.noteAmbiguity("WRONG_FORMAT", "the lines fit no preset for logs", { hint });
    }
  }
  const definition = named(input ?? "csv") ?? candidates[0];
  return {
    definition,
    output: output ?? definition.format.name,
    isSurprise: expected !== undefined && definition !== expected,
    source: sourceOf(text, findings.isWhole),
  };
}

function readerByName(
  candidates: readonly ReaderDefinition[],
  file = "",
): ReaderDefinition | undefined {
  const extension = extname(withoutCompressionExtension(file)).toLowerCase();
  return candidates.find(({ format }) => format.extensions.includes(extension));
}

/** The format that the content shows, or nothing for what may be a table. */
function findFormatName(
  lines: readonly string[],
  expected: string | undefined,
  findings: Findings,
): string | undefined {
  const filled = lines.filter((line) => line.trim() !== "");
  const start = filled.slice(0, 2).join("");
  if (start === "") return expected === "log" ? "jsonl" : (expected ?? "csv");
  const unreadable = unreadableKindOf(start);
  if (unreadable) findings.noteAmbiguity("UNSUPPORTED", `the input is ${unreadable}`, {});

  // Broken JSON is left to its reader, which can say what is wrong with it.
  if (expected?.startsWith("json") && /^\s*[[{]/.test(start)) {
    return start.trimStart().startsWith("[") ? "json" : expected;
  }
  const name = formatOfLines(lines);
  const pattern = name === "log" ? logPresetOf(filled) : undefined;
  if (pattern) findings.choose({ pattern }, `its lines fit the preset ${pattern}`);
  return name;
}
