// An option is declared once, in a table. Its type in TypeScript, its validation, its flag and its
// help all follow from that entry.
import { didYouMean } from "../errors/did-you-mean.js";
import { badOption, MillraceError } from "../errors/millrace-error.js";

/** A kind of option: what a program gives (`Given`), and what the logic gets (`Checked`). */
export interface OptionType<Given, Checked = Given> {
  /** Stands for the value in help texts. A switch, whose flag takes no value, has none. */
  readonly placeholder?: string;
  /** All the words that it takes, or that a list takes as elements, if they can be listed. */
  readonly choices?: readonly string[];
  /** Reads the word that follows the flag. */
  parse(word: string): Given;
  /** Throws a `MillraceError` whose reason can follow the option's name, as in "must be ...". */
  check(value: unknown): Checked;
  /** The fields that the input is expected to have, for "did you mean" and `strict`. */
  fieldNames?(value: Checked): readonly string[];
}

export interface Option {
  readonly type: OptionType<unknown>;
  /** One or two sentences, for the command's help and for the doc comment in an editor. */
  readonly help: string;
  readonly flag?: string | readonly string[];
  /** Flags that take no word and stand for a value, as in `{ "-u": "upper" }`. */
  readonly presets?: Readonly<Record<string, unknown>>;
  /** On the command line it is a bare word after the flags. */
  readonly positional?: true;
  /** Its flag may be given again, and the lists are joined. */
  readonly repeats?: true;
  readonly required?: true;
  readonly default?: unknown;
  /** Only the command line sets it, so it is left out of the public types and the reference. */
  readonly internal?: true;
}

export type OptionTable = Readonly<Record<string, Option>>;

/** Options before they are checked. */
export type OptionBag = Record<string, unknown>;

type GivenValue<O extends Option> = ReturnType<O["type"]["parse"]>;
type CheckedValue<O extends Option> = ReturnType<O["type"]["check"]>;
type AlwaysSet = { required: true } | { default: unknown } | { type: { isSwitch: true } };

/** The options as a program gives them. */
export type Given<T extends OptionTable> = {
  [K in keyof T as T[K] extends { required: true } ? K : never]: GivenValue<T[K]>;
} & {
  [K in keyof T as T[K] extends { required: true } | { internal: true } ? never : K]?: GivenValue<
    T[K]
  >;
};

/** The options as the logic gets them: checked, and with their defaults. */
export type Checked<T extends OptionTable> = {
  readonly [K in keyof T]: CheckedValue<T[K]> | (T[K] extends AlwaysSet ? never : undefined);
};

/**
 * The arguments of a function that takes these options: they may be left out if none is required.
 * TypeScript would take a number for a type whose properties are all optional, so `object` is added.
 */
export type OptionsArgument<Options> = [object] extends [Options]
  ? [options?: Options & object]
  : [options: Options];

/** Sets of options that exclude each other. */
export type Groups<Name = string> = readonly (readonly Name[])[];

/** A flag that sets several options or computes a value, or one that is accepted and ignored. */
export interface Shortcut<Options = OptionBag> {
  readonly flag: string | readonly string[];
  /** Stands for the word that the flag takes, if it takes one. */
  readonly placeholder?: string;
  readonly help: string;
  /** It changes what other flags mean, so it is applied after them wherever it stands. */
  readonly isLate?: true;
  /** The options that it sets. */
  apply?(word: string, sofar: Options): Options;
}

/** Anything that has options: a verb, a reader, a writer, the command. */
export interface Configurable<T extends OptionTable = OptionTable> {
  readonly name: string;
  readonly options: T;
  readonly shortcuts?: readonly Shortcut[];
  /** Of each set, exactly one must be given. */
  readonly oneOf?: Groups;
  /** Of each set, no more than one may be given. */
  readonly atMostOneOf?: Groups;
}

export function checkOptions<T extends OptionTable>(
  owner: Configurable<T>,
  given: unknown,
): Checked<T> {
  const bag = bagOf(owner.name, given);
  const names = Object.keys(owner.options);
  checkNames(owner.name, bag, names);
  for (const group of owner.oneOf ?? []) checkGroup(owner, group, bag, 1);
  for (const group of owner.atMostOneOf ?? []) checkGroup(owner, group, bag, 0);
  return Object.fromEntries(
    names.map((name) => [name, checkOption(owner, name, bag[name])]),
  ) as Checked<T>;
}

export function isOptionBag(value: unknown): value is OptionBag {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function bagOf(owner: string, given: unknown = {}): OptionBag {
  if (!isOptionBag(given)) throw badOption(`${owner}: the options must be an object`);
  return given;
}

export function checkNames(owner: string, bag: OptionBag, names: readonly string[]): void {
  const unknown = Object.keys(bag).find((name) => !names.includes(name));
  if (unknown !== undefined) {
    throw badOption(`${owner}: there is no option "${unknown}"`, didYouMean(unknown, names));
  }
}

/** What was given for each object that a check made, such as the text of a compiled regex. */
const sources = new WeakMap<object, unknown>();

/** The reverse of `checkOptions`: options that would give these checked ones. Defaults are left out. */
export function givenOptions(table: OptionTable, checked: OptionBag): OptionBag {
  const entries = Object.entries(table).flatMap(([name, option]) => {
    const value = checked[name];
    const given = sources.get(value as object) ?? value;
    return given === undefined || given === defaultOf(option) ? [] : [[name, given] as const];
  });
  return Object.fromEntries(entries);
}

function defaultOf(option: Option): unknown {
  return option.default ?? ("isSwitch" in option.type ? false : undefined);
}

function checkOption(owner: Configurable, name: string, given: unknown): unknown {
  const option = owner.options[name];
  const value = given === undefined ? defaultOf(option) : given;
  if (value === undefined && option.required) {
    const flags =
      option.flag || option.positional
        ? []
        : (owner.shortcuts ?? []).map(({ flag }) => [flag].flat()[0]);
    const hint =
      flags.length > 0 ? `On the command line, give it with ${flags.join(", ")}.` : undefined;
    throw badOption(`${owner.name}: ${label(owner, name)} is required`, hint);
  }
  try {
    const checked = value === undefined ? undefined : option.type.check(value);
    if (Object(checked) === checked && checked !== value) sources.set(checked as object, value);
    return checked;
  } catch (error) {
    if (!(error instanceof MillraceError) || error.code === "SHELL_NOT_ALLOWED") throw error;
    const joint = error.reason.startsWith("must ") ? " " : ": ";
    throw badOption(`${owner.name}: ${label(owner, name)}${joint}${error.reason}`, error.hint);
  }
}

function checkGroup(
  owner: Configurable,
  group: readonly string[],
  bag: OptionBag,
  fewest: number,
): void {
  const given = group.filter((name) => bag[name] !== undefined && bag[name] !== false);
  const labels = (names: readonly string[]): string[] => names.map((name) => label(owner, name));
  if (given.length > 1) {
    throw badOption(`${owner.name}: ${labels(given).join(" and ")} exclude each other`);
  }
  if (given.length < fewest) {
    throw badOption(`${owner.name}: ${labels(group).join(" or ")} is required`);
  }
}

/** Names an option for programs and for the command line at once, as in "count (-n)". */
function label(owner: Configurable, name: string): string {
  const { flag = [], presets = {} } = owner.options[name];
  const flags = [...[flag].flat().slice(0, 1), ...Object.keys(presets)];
  return flags.length > 0 ? `${name} (${flags.join(", ")})` : name;
}

/** The entries of `bag` whose names are options in `table`. */
export function pickOptions(table: OptionTable, bag: object): OptionBag {
  return Object.fromEntries(Object.entries(bag).filter(([name]) => Object.hasOwn(table, name)));
}

/** The input fields that checked options name. */
export function fieldsNamedBy(table: OptionTable, checked: OptionBag): string[] {
  return Object.entries(table).flatMap(([name, { type }]) =>
    checked[name] === undefined ? [] : (type.fieldNames?.(checked[name]) ?? []),
  );
}

/** Checks an argument of a function as if it were an option of that name. */
export function checkArgument<Value>(
  owner: string,
  name: string,
  type: OptionType<unknown, Value>,
  given: unknown,
): Value {
  const options = { [name]: { type, required: true, help: "" } } as const;
  return checkOption({ name: owner, options }, name, given) as Value;
}
