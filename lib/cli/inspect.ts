// `millrace inspect`: shows how --auto would read each file, and the flags that do the same.
import { inspect as show } from "node:util";
import { inputOptions } from "../command/format-flags.js";
import type { MillraceError } from "../errors/millrace-error.js";
import { type ColumnSummary, summarize } from "../formats/auto/summary.js";
import { flagsOf, quotedForShell } from "../formats/auto/flags.js";
import { type Guess, optionsOf } from "../formats/auto/guess.js";
import { chooseReader } from "../formats/choice.js";
import { displayWidth } from "../formats/core/writing/display-width.js";
import { checkFilesAllowed, guessReader } from "../formats/read-files.js";
import { type OptionBag, pickOptions } from "../options/options.js";
import type { Settings } from "../stream/settings.js";
import { readInvocation } from "./invocation.js";
import { standardInput } from "./standard-input.js";
import { writeOut } from "./standard-output.js";
import type { Tool } from "./tool.js";

const inspectTool: Tool = {
  name: "inspect",
  summary:
    "Shows how --auto reads each file, the type of each column, and the flags and options that read it. A main flag such as --date-order overrules a guess.",
  example: "inspect",
  options: {},
};

export async function runInspect(words: readonly string[]): Promise<void> {
  const { line, settings } = readInvocation(words, inspectTool);
  line.formats.input.setForAll({ auto: true });
  const reader = chooseReader({
    ...inputOptions(line.formats),
    sortKeys: undefined,
    warnOfOtherFormats: undefined,
  });
  const sources = line.job.files.length > 0 ? line.job.files : [standardInput()];
  const files = sources.map((source) => ({ source, reader, isOwn: true }));
  checkFilesAllowed(files, settings.sandbox);
  for (const [index, file] of files.entries()) {
    const report = await reportOn(await guessReader(file, settings), settings);
    await writeOut([`${index > 0 ? "\n" : ""}${report}\n`]);
  }
}

async function reportOn(guess: Guess, settings: Settings): Promise<string> {
  const { definition, findings } = guess;
  const { file, reasons, warnings, ambiguities, isWhole } = findings;
  const { records, columns, firstFault } = await summarize(guess, settings);
  const count = `${isWhole ? "" : "a sample of "}${records} ${records === 1 ? "record" : "records"}`;
  const title = `${file ?? "standard input"}: ${definition.format.name}, ${count}`;
  const options = optionsToShow(guess);
  const format = "pattern" in options ? [] : [`--i${definition.format.name}`];
  const flags = [...format, ...flagsOf(definition, options)];
  const path = file === undefined ? [] : [quotedForShell(file)];
  const bag = show(
    { format: definition.format.name, ...options },
    { depth: Infinity, breakLength: Infinity, compact: true, maxArrayLength: Infinity },
  );
  const faults = [...warnings, ...(firstFault ? [firstFault] : [])];
  return [
    [title, ...reasons.map((reason) => `  ${reason}`)].join("\n"),
    ...section("Cannot tell", ambiguities.flatMap(linesOf)),
    ...section("Look out for", faults.flatMap(linesOf)),
    ...section("Columns", tableOf(columns)),
    ...section("Flags", [flags.join(" ")]),
    ...section("Command", [["millrace", ...flags, "--ojson", "cat", ...path].join(" ")]),
    ...section("In a program", [`readFiles(${show(file ?? "FILE")}, ${bag})`]),
  ].join("\n\n");
}

/** A footer that lies past the sample is looked for as the input ends. */
function optionsToShow({ definition, findings, reader }: Guess): OptionBag {
  const options = { ...optionsOf(findings), auto: undefined, rejects: undefined };
  const footer = reader.options.skipFooter === "auto" ? { skipFooter: "auto" } : {};
  const entries = Object.entries<unknown>(
    pickOptions(definition.options, { ...options, ...footer }),
  );
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

function section(heading: string, lines: readonly string[]): string[] {
  return lines.length === 0
    ? []
    : [[`${heading}:`, ...lines.map((line) => `  ${line}`)].join("\n")];
}

function linesOf({ line, reason, hint }: MillraceError): string[] {
  return [line === undefined ? reason : `line ${line}: ${reason}`, ...(hint?.split("\n") ?? [])];
}

function tableOf(columns: readonly ColumnSummary[]): string[] {
  if (columns.length === 0) return [];
  const rows = [
    ["name", "type", "empty", "example"],
    ...columns.map(({ name, type, empty, example }) => [
      name || '""',
      type,
      String(empty),
      example,
    ]),
  ];
  const widths = rows[0].map((_, at) => Math.max(...rows.map((row) => displayWidth(row[at]))));
  return rows.map((row) =>
    row
      .map((cell, at) => cell + " ".repeat(widths[at] - displayWidth(cell)))
      .join("  ")
      .trimEnd(),
  );
}
