import { badOption } from "../errors/millrace-error.js";
import type { PlainRecord } from "../records/plain-values.js";
import { Row } from "../records/row.js";
import { Shape } from "../records/shape.js";
import * as type from "../options/option-types.js";
import type { Given, OptionTable, OptionType } from "../options/options.js";
import { checkStageOptions, type StageOptions } from "../stream/settings.js";
import { Stage } from "../stream/stage.js";
import type { Host } from "../stream/step.js";
import type { RecordSource } from "../stream/streams.js";
import { VerbStep } from "../stream/verb-step.js";
import { type VerbDefinition, withDefinition } from "../stream/verb.js";
import { add } from "../values/arithmetic.js";
import { infer } from "../values/inference.js";
import { int, isInt, isNumeric, toDouble } from "../values/numbers.js";
import { compareNumbers } from "../values/ordering.js";
import { textOf } from "../text/text.js";
import type { Numeric } from "../values/value.js";

/** A number that may need all 64 bits, or its text. */
const exactNumber: OptionType<number | bigint | string, Numeric> = {
  placeholder: "n",
  parse: (word) => word,
  check(value) {
    if (typeof value === "bigint") return int(value);
    const number = typeof value === "number" ? value : infer(String(value));
    if (!isNumeric(number) || Number.isNaN(toDouble(number))) throw type.mustBe("a number", value);
    return number;
  },
};

const options = {
  field: { type: type.name, flag: "-f", default: "i", help: "The name of the field." },
  start: { type: exactNumber, flag: "--start", default: 1, help: "The first number." },
  stop: { type: exactNumber, flag: "--stop", default: 100, help: "The number not to go past." },
  step: {
    type: exactNumber,
    flag: "--step",
    default: 1,
    help: "What is added each time. It may be negative, and 0 only if start and stop are the same.",
  },
} satisfies OptionTable;

const definition: VerbDefinition<typeof options> = {
  name: "seqgen",
  summary: "Makes a record for each number of a sequence. It reads no input.",
  example: "seqgen --start 1 --stop 10 --step 3",
  options,
  splits: () => ({ whole: "takes no input" }),
  create({ field, start, stop, step }, context) {
    if (toDouble(step) === 0 && compareNumbers(start, stop) !== 0) {
      throw badOption("seqgen: step (--step) can be 0 only if start and stop are the same");
    }
    context.stop();
    return { row: () => undefined, end: () => sequence(field, start, stop, step) };
  },
};

/** Makes a record for each number of a sequence. It is a source, to stand first in a pipeline. */
export const seqgen = withDefinition(
  <R = PlainRecord>(given?: Given<typeof options> & StageOptions): RecordSource<R> => {
    const { options, settings } = checkStageOptions(definition, given);
    const steps = (host: Host): VerbStep[] => [new VerbStep(definition, options, host)];
    return new Stage({ from: "nothing", to: "records", settings, steps });
  },
  definition,
);

function* sequence(field: string, start: Numeric, stop: Numeric, step: Numeric): Generator<Row> {
  const shape = Shape.of([field]);
  const origin = { file: { name: "seqgen", number: 1, recordsBefore: 0 }, nr: 0, line: 0 };
  const direction = toDouble(step) < 0 ? -1 : 1;
  for (let value = start; ;) {
    const order = direction * compareNumbers(value, stop);
    if (order > 0) return;
    origin.nr++;
    yield Row.of(shape, [value]).placeAt(origin);
    if (order === 0) return;
    const next = add(value, step);
    // Stop at an overflow. The sum is then a float, which may round back to the stop value and seem
    // to be in range.
    if (!isInt(next) && [value, step, stop].every(isInt)) return;
    if (compareNumbers(next, value) === 0) {
      throw badOption(`seqgen: the step ${textOf(step)} is too small to change ${textOf(value)}`);
    }
    value = next;
  }
}
