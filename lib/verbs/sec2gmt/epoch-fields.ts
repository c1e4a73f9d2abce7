// What sec2gmt and sec2gmtdate share.
import * as type from "../../options/option-types.js";
import type { Option } from "../../options/options.js";
import type { VerbContext, VerbLogic } from "../../stream/verb.js";
import { isNumeric } from "../../values/numbers.js";
import { type Instant, instantOf } from "../../time/instant.js";
import type { Value } from "../../values/value.js";
import { rewriteFields } from "../shared/rewrite.js";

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
  const formatted = (value: Value): Value => {
    const instant = isNumeric(value) ? instantOf(value, perSecond) : undefined;
    return instant ? format(instant) : value;
  };
  return rewriteFields({ chooses: (name) => fields.includes(name), value: formatted }, context);
}
