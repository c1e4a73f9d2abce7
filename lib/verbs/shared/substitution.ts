// What sub, gsub and ssub have in common.
import * as type from "../../stream/option-types.js";
import type { Checked, OptionType } from "../../stream/options.js";
import type { VerbContext, VerbLogic } from "../../stream/verb.js";
import { decodeEscapes } from "../../values/escapes.js";
import { infer } from "../../values/inference.js";
import { isNumeric } from "../../values/numbers.js";
import { scalarText } from "../../values/scalar-text.js";
import { editString, stringOf } from "../../values/text-edits.js";
import type { Value } from "../../values/value.js";
import { rewriteFields } from "./rewrite.js";

/** Text that the command line may spell with escapes such as `\t`. */
export const escapedText: OptionType<string> = { ...type.text, parse: decodeEscapes };

export const fieldChoice = {
  fields: { type: type.fields, flag: "-f", help: "The fields to change." },
  regex: { type: type.regexes, help: "Regexes for the names of the fields to change." },
  all: { type: type.toggle, flag: "-a", help: "Changes every field." },
};

export const namesAsRegexes = {
  flag: "-r",
  help: "Takes the names after -f as regexes.",
  isLate: true,
  apply: (_: string, { fields }: { fields?: readonly string[] }) => ({
    regex: fields,
    fields: undefined,
  }),
} as const;

export const matchReplacement = {
  search: { type: type.regex, positional: true, required: true, help: "The regex to look for." },
  replacement: {
    type: escapedText,
    positional: true,
    required: true,
    help: "The new text. In it, `\\0` stands for the match and `\\1` to `\\9` for its groups.",
  },
} as const;

/** Numbers are edited as text too, and stay numbers if they still look like one. */
export function substitute(
  { fields, regex, all }: Checked<typeof fieldChoice>,
  edit: (text: string) => string,
  context: VerbContext,
): VerbLogic {
  const chooses = (name: string): boolean =>
    all || (fields?.includes(name) ?? false) || (regex?.some((one) => one.test(name)) ?? false);

  function editValue(value: Value): Value {
    if (!isNumeric(value) || stringOf(value) !== undefined) return editString(value, edit);
    const text = scalarText(value);
    const edited = edit(text);
    return edited === text ? value : infer(edited);
  }

  return rewriteFields({ chooses, value: editValue }, context);
}
