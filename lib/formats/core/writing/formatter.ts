import { Row } from "../../../records/row.js";
import { ErrorValueCheck } from "./error-values.js";
import { preparationsFor } from "./preparations.js";
import type { Formatter, WriteContext, WriterChoice } from "./writer-definition.js";

/** A format's formatter, with what all formats do to a row beforehand. It may change its rows. */
export function createFormatter(
  writer: WriterChoice,
  context: WriteContext,
  errorValues = new ErrorValueCheck(writer.options.failOnError, context),
): Required<Formatter> {
  const formatter = writer.definition.create(writer.options, context);
  const preparations = preparationsFor(writer, context);
  const prepared = (row: Row): Row => {
    let result = row;
    for (const prepare of preparations) result = prepare(result);
    return result;
  };
  let hasRows = false;
  return {
    holdsRows: formatter.holdsRows ?? formatter.end !== undefined,
    carry() {
      const own = formatter.carry?.();
      return own === undefined ? undefined : [hasRows, own];
    },
    resume(carry: [boolean, unknown]) {
      hasRows = carry[0];
      formatter.resume?.(carry[1]);
    },
    row(row, buffer) {
      hasRows = true;
      if (row.mayHoldCollectionOrError) errorValues.check(row);
      const sizeBefore = buffer.size;
      try {
        return formatter.row(prepared(row), buffer);
      } catch (error) {
        // Half a row is not written.
        buffer.size = sizeBefore;
        throw error;
      }
    },
    layoutOf(shape) {
      const isUnchanged = preparations.every((preparation) => preparation.leavesUnchanged?.(shape));
      return isUnchanged ? formatter.layoutOf?.(shape) : undefined;
    },
    end(input) {
      if (!hasRows && writer.options.columns && formatter.headerAlone) {
        return formatter.headerAlone(prepared(new Row()).shape);
      }
      return formatter.end?.(input) ?? "";
    },
  };
}
