import type { Shape } from "../records/shape.js";
import * as type from "../stream/option-types.js";
import type { OptionType } from "../stream/options.js";
import { verb } from "../stream/verb.js";
import { rearranging } from "./shared/shapes.js";

type Renaming = readonly [old: string | RegExp, new: string];

const renamings: OptionType<Readonly<Record<string, string>> | readonly Renaming[], Renaming[]> = {
  placeholder: "old,new,...",
  parse(word) {
    const names = type.names.parse(word);
    return names.flatMap((name, at) => (at % 2 === 0 ? [[name, names[at + 1]] as const] : []));
  },
  check(value) {
    const isObject = typeof value === "object" && value !== null;
    const pairs = isObject && (isIterable(value) ? [...value] : Object.entries(value));
    if (!pairs || !pairs.every(isRenaming)) {
      throw type.mustBe("pairs of an old name and a new one", value);
    }
    return pairs;
  },
};

export const rename = verb({
  name: "rename",
  summary:
    "Renames fields, one after another. If the new name is taken, that field gets the value and keeps its place.",
  example: "rename customer,name,rate,price",
  options: {
    fields: {
      type: renamings,
      positional: true,
      required: true,
      help: 'The old names with their new ones. A program gives `{ old: "new" }`, or pairs, whose old name may be a `RegExp`.',
    },
    regex: {
      type: type.toggle,
      flag: "-r",
      help: "Takes the old names as regexes. The new name replaces what matched, and may hold `\\1` to `\\9`.",
    },
    global: {
      type: type.toggle,
      flag: "-g",
      help: "Takes the old names as regexes, and replaces every match in a name instead of the first.",
    },
  },
  create({ fields, regex, global }, context) {
    const plainNames: string[] = [];
    const steps = fields.map(([old, replacement]): ((name: string) => string) => {
      if (typeof old === "string" && !regex && !global) {
        plainNames.push(old);
        return (name) => (name === old ? replacement : name);
      }
      const pattern = type.regex.check(old);
      return global || (old instanceof RegExp && old.global)
        ? (name) => pattern.replaceAll(name, replacement)
        : (name) => pattern.replace(name, replacement);
    });
    return { ...rearranging(context, (shape) => renamed(shape, steps)), fieldsRead: plainNames };
  },
});

function renamed(shape: Shape, steps: readonly ((name: string) => string)[]): Shape {
  const fields = new Set(shape.names.map((name) => ({ name, source: name })));
  const byName = new Map(Array.from(fields, (field) => [field.name, field]));
  for (const newNameOf of steps) {
    for (const field of fields) {
      const name = newNameOf(field.name);
      if (name === field.name) continue;
      byName.delete(field.name);
      const holder = byName.get(name);
      if (holder) {
        holder.source = field.source;
        fields.delete(field);
      } else {
        field.name = name;
        byName.set(name, field);
      }
    }
  }
  return shape.arrange(Array.from(fields, ({ name, source }) => [name, source]));
}

function isIterable(value: object): value is Iterable<unknown> {
  return Symbol.iterator in value;
}

function isRenaming(pair: unknown): pair is Renaming {
  if (!Array.isArray(pair) || pair.length !== 2) return false;
  return (typeof pair[0] === "string" || pair[0] instanceof RegExp) && typeof pair[1] === "string";
}
