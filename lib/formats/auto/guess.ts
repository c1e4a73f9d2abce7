// The option `auto`: from a sample of an input to the ordinary options that read it.
import { MillraceWarning } from "../../errors/millrace-error.js";
import type { OptionBag } from "../../options/options.js";
import type { Row } from "../../records/row.js";
import type { Settings } from "../../stream/settings.js";
import type { Host } from "../../stream/step.js";
import { lineOf } from "../core/cleaning/footer.js";
import { cellsOf } from "../core/cleaning/totals.js";
import { isTyped } from "../core/format.js";
import type { ReaderChoice, ReaderDefinition } from "../core/reading/reader-definition.js";
import { columnsOf } from "./values/columns.js";
import { AS_CELLS } from "./text/delimiters.js";
import type { Findings } from "./findings.js";
import { flagsOf } from "./flags.js";
import {
  findEmptyAndRepeated,
  findFooter,
  findUncleanText,
  warnOfSubtotals,
} from "./rows/stray-rows.js";
import { findStraySeparator, findTableLayout } from "./rows/table-layout.js";
import { readerWith, runTrial, type SampleSource, type Trial } from "./trial.js";
import { findValues } from "./values/values.js";

/** What is known of an input before its rows are looked at. */
export interface FormatChoice {
  readonly definition: ReaderDefinition;
  /** The name of the format that writes such files. */
  readonly output: string;
  /** Whether the file's name would have led one to expect another format. */
  readonly isSurprise: boolean;
  /**
   * It is missing for a binary stream that is too large to hold, whose rows then cannot be sampled.
   */
  readonly source: SampleSource | undefined;
}

export interface Guess extends FormatChoice {
  readonly findings: Findings;
  /** The reader with ordinary options, and without `auto`. */
  readonly reader: ReaderChoice;
}

/** Trials read values as they are spelt, without the user's `types` and `decimalComma`. */
const AS_SPELT: OptionBag = { types: undefined, decimalComma: false };

/** In these the header is the first row, so it can be looked for among rows of cells. */
const TABLES = ["csv", "tsv", "xlsx"];

/** A sheet of one column with more rows than this is taken for data, and not for notes. */
const LONGEST_NOTES = 30;

export async function guessRows(
  choice: FormatChoice,
  findings: Findings,
  settings: Settings,
): Promise<Guess> {
  const { definition, source } = choice;
  const implicit: OptionBag = { auto: false, isGuessed: true };
  if (findings.has("fields") && !("fields" in definition.options)) {
    const reason = "--fields (fields) is only for Parquet and Arrow, so all columns are read";
    findings.warn(reason, { hint: "Use the verb cut." });
  }
  if (source && findings.ambiguities.length === 0) {
    const read = async (options: OptionBag = {}): Promise<Trial> => {
      const trial = await runTrial(
        source,
        definition,
        { ...findings.options, ...AS_SPELT, ...options },
        settings,
      );
      if (trial.isCut) findings.isWhole = false;
      return trial;
    };
    if ("sheet" in definition.options) await findSheet(read, findings);
    const isTable = TABLES.includes(definition.format.name);
    const width = isTable ? await findHeader(read, findings) : undefined;
    const rows = await findRecords(read, definition, findings);
    const rules = {
      isTyped: isTyped(definition.format),
      infersNumbers: settings.infer,
      separator: (findings.options.separator ??
        (definition.format.name === "csv" ? "," : undefined)) as string | undefined,
    };
    const fields = findValues(columnsOf(rows, rules.isTyped), rules, findings);
    if (!findings.isWhole || width !== undefined) {
      implicit.expected = { fields: findings.isWhole ? [] : fields, width };
    }
    if (!findings.isWhole && isTable && !findings.has("skipFooter")) implicit.skipFooter = "auto";
  }
  return {
    ...choice,
    findings,
    reader: readerWith(definition, { ...optionsOf(findings), ...implicit }),
  };
}

/** A type that the user gives holds for its own field, and leaves the others to the guess. */
export function optionsOf({ options, chosen, given }: Findings): OptionBag {
  if (chosen.types === undefined) return options;
  return { ...options, types: { ...(chosen.types as OptionBag), ...(given.types as OptionBag) } };
}

type Read = (options?: OptionBag) => Promise<Trial>;

/** A workbook may open with a sheet of notes, which has only one column. */
async function findSheet(read: Read, findings: Findings): Promise<void> {
  if (findings.has("sheet")) return;
  const isTable = ({ rows }: Trial): boolean =>
    rows.filter((row) => cellsOf(row).filter(Boolean).length > 1).length > 1;
  const first = await read(AS_CELLS);
  if (isTable(first) || first.rows.length > LONGEST_NOTES) return;
  for (let sheet = 2; ; sheet++) {
    const trial = await read({ ...AS_CELLS, sheet });
    if (isTable(trial)) findings.choose({ sheet }, `the first table is on sheet ${sheet}`);
    if (isTable(trial) || trial.bad.length > 0) return;
  }
}

async function findHeader(read: Read, findings: Findings): Promise<number | undefined> {
  const { rows } = await read({ ...AS_CELLS, skipRecords: 0, nullValues: undefined });
  const lines = rows.map((row) => lineOf({ row, line: row.line }));
  findTableLayout(lines, findings);
  return findStraySeparator(lines, findings);
}

/** Chooses what to pass over and to clean, and gives the records that are left. */
async function findRecords(
  read: Read,
  definition: ReaderDefinition,
  findings: Findings,
): Promise<readonly Row[]> {
  const hasLines = "header" in definition.options;
  const all = await read();
  if (findings.isWhole && !findings.has("skipFooter")) findFooter(all, hasLines, findings);
  const { rows } = findings.chosen.skipFooter === undefined ? all : await read();
  const before = findings.reasons.length;
  findUncleanText(rows, findings);
  if (hasLines) findEmptyAndRepeated(rows, findings);
  const clean = findings.reasons.length === before ? rows : (await read()).rows;
  warnOfSubtotals(clean, findings);
  return clean;
}

/** The flags for what was chosen. The format is among them if `namesFormat`. */
function chosenFlags({ definition, findings }: Guess, namesFormat: boolean): string[] {
  const format =
    namesFormat && !("pattern" in findings.chosen) ? [`--i${definition.format.name}`] : [];
  return [...format, ...flagsOf(definition, findings.chosen)];
}

/** Throws where two readings fit. Otherwise it tells what was chosen, if anything was. */
export function announce(guess: Guess, host: Pick<Host, "warn">): void {
  const { file, ambiguities, warnings } = guess.findings;
  if (ambiguities.length > 0) throw ambiguities[0];
  const flags = chosenFlags(guess, guess.isSurprise);
  if (flags.length > 0) {
    host.warn(new MillraceWarning("BAD_VALUE", `--auto chose ${flags.join(" ")}`, { file }));
  }
  for (const warning of warnings) host.warn(warning);
}
