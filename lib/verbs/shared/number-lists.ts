import type { Row } from "../../records/row.js";
import type { VerbContext, VerbLogic } from "../../stream/verb.js";
import { eachNumber } from "./field-numbers.js";

/** The logic of a verb that reports on all the numbers of some fields, each field's in input order. */
export function collectingNumbers(
  verbName: string,
  fields: readonly string[],
  context: VerbContext,
  report: (columns: number[][]) => Iterable<Row>,
): VerbLogic {
  const columns = fields.map((): number[] => []);
  return {
    row: eachNumber(verbName, fields, context, (double, index) => {
      columns[index].push(double);
    }),
    takePartial: () => columns.map((doubles) => Float64Array.from(doubles.splice(0))),
    mergePartial(partial) {
      (partial as Float64Array[]).forEach((doubles, index) => {
        for (const double of doubles) columns[index].push(double);
      });
    },
    end: () => report(columns),
  };
}
