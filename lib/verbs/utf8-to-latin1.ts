import { verb } from "../stream/verb.js";
import { recode, stringOf, toLatin1 } from "../text/text-edits.js";
import { rewriteFields } from "./shared/rewrite.js";

export const utf8ToLatin1 = verb({
  name: "utf8-to-latin1",
  summary:
    "Turns all names and strings, also nested ones, into Latin-1 bytes. A value with a character that Latin-1 lacks becomes an error; such a name stays as it is.",
  example: "utf8-to-latin1 then latin1-to-utf8",
  options: {},
  splits: () => "records",
  create: (_, context) =>
    rewriteFields(
      {
        name: (name) => stringOf(toLatin1(name)) ?? name,
        value: (value) => recode(value, toLatin1),
      },
      context,
    ),
});
