// Options that many verbs have.
import * as type from "../../stream/option-types.js";

export const groupBy = {
  type: type.fields,
  flag: "-g",
  default: [],
  help: "The fields whose values make a group. Records that lack one are left out.",
};
