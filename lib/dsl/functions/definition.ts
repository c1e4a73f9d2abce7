import type { MillraceError } from "../../errors/millrace-error.js";
import type { Settings } from "../../stream/settings.js";
import type { Random } from "../../values/random.js";
import type { Value, ValueMap } from "../../values/value.js";

export type FunctionClass =
  | "arithmetic"
  | "boolean"
  | "collections"
  | "conversion"
  | "hashing"
  | "higher-order-functions"
  | "math"
  | "stats"
  | "string"
  | "system"
  | "time"
  | "typing";

/** What a function can know of the stage that runs it. */
export interface FunctionContext {
  readonly settings: Settings;
  readonly random: Random;
  /** `ENV`, which the program may change while it runs, as in `ENV["TZ"] = "Asia/Tokyo"`. */
  readonly env: ValueMap;
  warn(warning: MillraceError): void;
  /** Warns of an argument, once for each cause and for each field that such text comes from. */
  warnOfText(cause: string, text: string, message: { reason: string; hint: string }): void;
}

/**
 * A function changes none of its arguments, and its result may share collections with them: it is
 * assignment that copies. For a bad argument it returns an `ErrorValue`. It throws a
 * `MillraceError` only to stop the job, and the place is then filled in.
 */
export type Implementation = (...args: Value[]) => Value;

/** Makes a function that needs its stage or a cache, once for each place that calls it. */
export type Creator = (context: FunctionContext) => Implementation;

interface Description {
  /** The name, or the symbol of an operator. */
  readonly name: string;
  /** Other names that work unless the program has a function of that name. */
  readonly aliases?: readonly string[];
  readonly class: FunctionClass;
  /** The number of arguments, or the fewest and the most; the most may be `Infinity`. */
  readonly arity: number | readonly [number, number];
  readonly help: string;
  /** Expressions with what each gives, as JSON on one line. A spec runs them. */
  readonly examples: readonly (readonly [expression: string, result: string])[];
  /** Miller does not have it, so a program's own function of this name wins. */
  readonly isExtension?: true;
  /** The position of an argument that is a regex: a literal there keeps its backslashes. */
  readonly regexArgument?: number;
  /** It starts a process or the like, so the stage must see all records. */
  readonly hasSideEffects?: true;
}

export type FunctionDefinition = Description &
  ({ readonly call: Implementation } | { readonly create: Creator });
