import { verb } from "../stream/verb.js";
import { fromLatin1, recode } from "../text/text-edits.js";
import { rewriteFields } from "./shared/rewrite.js";

export const latin1ToUtf8 = verb({
  name: "latin1-to-utf8",
  summary: "Reads the bytes of all names and strings, also nested ones, as Latin-1.",
  example: "utf8-to-latin1 then latin1-to-utf8",
  options: {},
  splits: () => "records",
  create: (_, context) =>
    rewriteFields({ name: fromLatin1, value: (value) => recode(value, fromLatin1) }, context),
});
