import { verb } from "../../stream/verb.js";
import { dateText } from "../../time/iso.js";
import { epochFields, formatEpochFields } from "./epoch-fields.js";

export const sec2gmtdate = verb({
  name: "sec2gmtdate",
  summary: "Turns seconds since the epoch into UTC dates such as `2001-02-03`.",
  example: "sec2gmtdate quantity",
  options: { fields: epochFields },
  splits: () => "records",
  create: ({ fields }, context) => formatEpochFields(fields, 1, dateText, context),
});
