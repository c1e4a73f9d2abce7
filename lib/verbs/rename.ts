import { badOption, excerpt } from "../errors/millrace-error.js";
import type { Shape } from "../records/shape.js";
import * as type from "../options/option-types.js";
import type { OptionType } from "../options/options.js";
import { verb } from "../stream/verb.js";
import { rearranging } from "./shared/shapes.js";

type Renaming = readonly [old: string | RegExp, new: string];

const renamings: OptionType<Readonly<Record<string, string>> | readonly Renaming[], Renaming[]> = {
  placeholder: "old,new,...",
  parse(word) {
    const names = type.names.parse(word);
    if (names.length % 2 === 1) {
      throw badOption(`rename: ${excerpt(names[names.length - 1])} has no new name after it`);
    }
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
    "Renames fields, all at once, so that two can swap names. If a field that stays has the new name, it gets the value and keeps its place.",
  example: "rename customer,name,rate,price",
  options: {
    fields: {
      type: renamings,
      positional: true,
      required: true,
      help: 'The old names with their new ones. A program gives `{ old: "new" }`, or pairs, whose old name may be a `RegExp`.',
    },
    asRegex: {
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
  splits: () => "records",
  create({ fields, asRegex, global }, context) {
    const isPlain = !asRegex && !global;
    const plain = new Map(isPlain ? fields.filter(hasPlainName) : []);
    const byRegex = fields
      .filter((renaming) => !(isPlain && hasPlainName(renaming)))
      .map((renaming) => regexStep(renaming, global));
    const steps: NameChange[] = [(name) => plain.get(name) ?? name, ...byRegex];
    return {
      ...rearranging(context, (shape) => steps.reduce(renamed, shape)),
      fieldsRead: [...plain.keys()],
    };
  },
});

/** Gives the new name of a field. */
type NameChange = (name: string) => string;

function hasPlainName(renaming: Renaming): renaming is readonly [string, string] {
  return typeof renaming[0] === "string";
}

function regexStep([old, replacement]: Renaming, global: boolean): NameChange {
  const pattern = type.regex.check(old);
  return global || (old instanceof RegExp && old.global)
    ? (name) => pattern.replaceAll(name, replacement)
    : (name) => pattern.replace(name, replacement);
}

/** All fields get their new names at once, so a name that one gives up is free for another. */
function renamed(shape: Shape, newNameOf: NameChange): Shape {
  const pairs = shape.names.map((old) => [newNameOf(old), old] as const);
  const changed = pairs.filter(([name, old]) => name !== old);
  if (changed.length === 0) return shape;
  const unchanged = new Set(pairs.flatMap(([name, old]) => (name === old ? [name] : [])));
  const placed = pairs.filter(([name, old]) => name === old || !unchanged.has(name));
  // Of two pairs with one name, the first gives the place and the last the value.
  return shape.arrange([...placed, ...changed]);
}

function isIterable(value: object): value is Iterable<unknown> {
  return Symbol.iterator in value;
}

function isRenaming(pair: unknown): pair is Renaming {
  if (!Array.isArray(pair) || pair.length !== 2) return false;
  return (typeof pair[0] === "string" || pair[0] instanceof RegExp) && typeof pair[1] === "string";
}
