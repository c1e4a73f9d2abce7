// The help tables of what operators give for each kind of value. They are computed by calling the
// operators.
import { FUNCTIONS } from "../../dsl/functions/index.js";
import { splitSettings } from "../../stream/settings.js";
import { createRandom } from "../../values/random.js";
import { textOf } from "../../text/text.js";
import { ErrorValue, type Value } from "../../values/value.js";
import type { Block } from "./layout.js";

const CELL_WIDTH = 10;

export function arithmeticTables({ withLogic }: { withLogic: boolean }): Block[] {
  const oddOnes = ["", undefined, new ErrorValue("an example")];
  const logic = withLogic ? ["&&", "||"] : [];
  return [
    table("+", [1, 2.5, true, ...oddOnes]),
    ...logic.map((operator) => table(operator, [true, false, 3, ...oddOnes])),
  ];
}

function table(operator: string, operands: readonly Value[]): string {
  const apply = implementationOf(operator);
  const line = (first: string, values: readonly Value[]): string => {
    const cells = values.map((value) => labelOf(value).padEnd(CELL_WIDTH));
    return `${first.padEnd(CELL_WIDTH - 1)}| ${cells.join("")}`.trimEnd();
  };
  const rows = operands.map((left) =>
    line(
      labelOf(left),
      operands.map((right) => apply(left, right)),
    ),
  );
  const rule = `${"-".repeat(CELL_WIDTH - 1)}+${"-".repeat(CELL_WIDTH * operands.length)}`;
  return [line(`(${operator})`, operands), rule, ...rows].join("\n");
}

function implementationOf(operator: string): (...args: Value[]) => Value {
  const [definition] = FUNCTIONS.filter(({ name }) => name === operator);
  if ("call" in definition) return definition.call;
  const { settings } = splitSettings("help");
  return definition.create({
    settings,
    random: createRandom(0),
    env: new Map(),
    warn: () => undefined,
    warnOfText: () => undefined,
  });
}

function labelOf(value: Value): string {
  if (value === undefined) return "(absent)";
  return value === "" ? "(empty)" : textOf(value);
}
