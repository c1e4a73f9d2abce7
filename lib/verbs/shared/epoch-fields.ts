// What sec2gmt and sec2gmtdate share.
import { perShape } from "../../records/shape.js";
import * as type from "../../stream/option-types.js";
import type { Option } from "../../stream/options.js";
import type { VerbContext, VerbLogic } from "../../stream/verb.js";
import { isNumeric } from "../../values/numbers.js";
import { type Instant, instantOf } from "../../values/time/instant.js";

export const epochFields = {
  type: type.fields,
  positional: true,
  required: true,
  help: "The fields to convert. Values that are not numbers stay as they are.",
} satisfies Option;

/** Replaces numbers of units since the epoch, of which `perSecond` make a second, with text. */
export function formatEpochFields(
  fields: readonly string[],
  perSecond: number,
  format: (instant: Instant) => string,
  context: VerbContext,
): VerbLogic {
  const positionsIn = perShape((shape) =>
    fields.map((field) => shape.positionOf(field)).filter((position) => position >= 0),
  );
  return {
    row(row) {
      for (const position of positionsIn(row.shape)) {
        const value = row.valueAt(position);
        const instant = isNumeric(value) ? instantOf(value, perSecond) : undefined;
        if (instant) row.setAt(position, format(instant));
      }
      context.emit(row);
    },
  };
}
