// What the columns of a sample hold when it is read as guessed.
import type { MillraceError } from "../../errors/millrace-error.js";
import type { Settings } from "../../stream/settings.js";
import { textOf } from "../../text/text.js";
import { isEmpty, typeName, type Value } from "../../values/value.js";
import { ISO_DATE } from "../core/cleaning/expectations.js";
import { type Guess, optionsOf } from "./guess.js";
import { runTrial } from "./trial.js";

export interface ColumnSummary {
  readonly name: string;
  /** Such as `int`, or `float, string` for a mix. */
  readonly type: string;
  /** The number of records that have no value for it. */
  readonly empty: number;
  readonly example: string;
}

export interface Summary {
  readonly records: number;
  readonly columns: readonly ColumnSummary[];
  readonly firstFault: MillraceError | undefined;
}

const EXAMPLE_LENGTH = 40;

export async function summarize(
  { source, definition, findings }: Guess,
  settings: Settings,
): Promise<Summary> {
  if (!source) return { records: 0, columns: [], firstFault: undefined };
  // If a reading is ambiguous, the guessed types would refuse the very records that show it.
  const options = {
    ...optionsOf(findings),
    ...(findings.ambiguities.length > 0 && { types: undefined }),
  };
  const { rows, bad } = await runTrial(source, definition, options, settings);
  const valuesByName = new Map<string, Value[]>();
  for (const row of rows) {
    for (const [name, value] of row.entries()) {
      const values = valuesByName.get(name) ?? [];
      valuesByName.set(name, values);
      if (!isEmpty(value)) values.push(value);
    }
  }
  const columns = Array.from(valuesByName, ([name, values]) => ({
    name: oneLine(name),
    type: typeOf(values),
    empty: rows.length - values.length,
    example: oneLine(textOf(values.at(0) ?? "")).slice(0, EXAMPLE_LENGTH),
  }));
  return { records: rows.length, columns, firstFault: bad.at(0) };
}

function typeOf(values: readonly Value[]): string {
  const types = new Set<string>(
    values.map((value) =>
      typeof value === "string" && ISO_DATE.test(value) ? "date" : typeName(value),
    ),
  );
  if (types.has("float")) types.delete("int");
  return [...types].join(", ") || "empty";
}

/** Control characters in a file must not reach the terminal. */
function oneLine(text: string): string {
  return text.replace(/[\s\p{Cc}]+/gu, " ");
}
