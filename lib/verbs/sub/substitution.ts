// What sub, gsub and ssub have in common.
import * as type from "../../options/option-types.js";
import type { Checked, OptionType } from "../../options/options.js";
import type { VerbContext, VerbLogic } from "../../stream/verb.js";
import { decodeEscapes } from "../../text/escapes.js";
import { infer } from "../../values/inference.js";
import { isNumeric } from "../../values/numbers.js";
import { compileQuotedRegex } from "../../text/regex/regex.js";
import { stringOf } from "../../text/text-edits.js";
import type { Value } from "../../values/value.js";
import { matchesAny } from "../shared/field-choice.js";
import { newString, writtenText } from "../shared/field-text.js";
import { rewriteFields } from "../shared/rewrite.js";

/** Text that the command line may spell with escapes such as `\t`. */
export const escapedText: OptionType<string> = { ...type.text, parse: decodeEscapes };

export const fieldChoice = {
  fields: { type: type.fields, flag: "-f", help: "The fields to change." },
  regex: { type: type.regexes, help: "Regexes for the names of the fields to change." },
  all: { type: type.toggle, flag: "-a", help: "Changes every field." },
};

/** As in the functions of the same names, slashes around it are plain text, as in `/tmp/`. */
const searchRegex: typeof type.regex = {
  ...type.regex,
  check: (value) =>
    typeof value === "string" ? compileQuotedRegex(value) : type.regex.check(value),
};

export const matchReplacement = {
  search: { type: searchRegex, positional: true, required: true, help: "The regex to look for." },
  replacement: {
    type: escapedText,
    positional: true,
    required: true,
    help: "The new text. In it, `\\0` stands for the match and `\\1` to `\\9` for its groups.",
  },
} as const;

/** Numbers are edited as text too, and stay numbers if they still look like one. */
export function substitute(
  { fields = [], regex = [], all }: Checked<typeof fieldChoice>,
  edit: (text: string) => string,
  context: VerbContext,
): VerbLogic {
  const chooses = (name: string): boolean =>
    all || fields.includes(name) || matchesAny(regex, name);

  function editValue(value: Value): Value {
    const string = stringOf(value);
    if (string === undefined && !isNumeric(value)) return value;
    const text = string ?? writtenText(value, context.settings);
    const edited = edit(text);
    if (edited === text) return value;
    return string === undefined ? infer(edited) : newString(edited, context.settings);
  }

  return rewriteFields({ chooses, value: editValue }, context);
}
