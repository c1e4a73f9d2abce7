import { EventEmitter } from "node:events";
import { badOption } from "../errors/millrace-error.js";
import { fromPlainRecord, toPlainRecord } from "../records/plain-records.js";
import type { PlainRecord } from "../records/plain-values.js";
import type { Row } from "../records/row.js";
import * as type from "../options/option-types.js";
import type { OptionBag, OptionsArgument, OptionTable } from "../options/options.js";
import type { StageOptions } from "./settings.js";
import { awaited, type Work } from "./step.js";
import type { RecordTransform } from "./streams.js";
import { verb, type VerbContext, type VerbLogic } from "./verb.js";

/** The types that an option of your own verb can have, and what each is in JavaScript. */
interface CustomOptionValues {
  string: string;
  number: number;
  integer: number;
  boolean: boolean;
  /** A field that the records should have; a near miss earns a "did you mean". */
  field: string;
  fields: readonly string[];
}

/** An option of your own verb. */
export interface CustomOption {
  /** What kind of value it takes. */
  readonly type: keyof CustomOptionValues;
  /** Its flag in `chain()` and `command()`. The default is its name, as in `--max-count`. */
  readonly flag?: string;
  /** Whether it must be given. */
  readonly required?: true;
  /** Its value when it is not given. */
  readonly default?: unknown;
  /** What it does, in a sentence. */
  readonly help?: string;
}

type CustomOptions = Readonly<Record<string, CustomOption>>;
type ValueOf<O extends CustomOption> = CustomOptionValues[O["type"]];
type AlwaysSet = { required: true } | { default: unknown } | { type: "boolean" };

type GivenTo<T extends CustomOptions> = {
  [K in keyof T as T[K] extends { required: true } ? K : never]: ValueOf<T[K]>;
} & { [K in keyof T]?: ValueOf<T[K]> };

/** What your own verb can do while it runs. */
export interface CustomVerbContext {
  /** Passes a record on. */
  readonly emit: (record: object) => void;
  /** Says that no more records are needed, so that the stages before can stop. */
  readonly stop: () => void;
}

/**
 * The logic of your own verb. A hook may be async. Instead of calling `emit` it may return a
 * record or an array of them, or be a generator, which backpressure pauses.
 */
export interface CustomVerbLogic {
  /** Runs before the first record. */
  start?(): unknown;
  /** Runs for each record. */
  record(record: PlainRecord): unknown;
  /** Runs after the last record, unless the input failed. A checkpoint waits for it. */
  end?(): unknown;
  /** Releases what the verb holds, however the stage ends. */
  close?(): void | Promise<void>;
}

/** Your own verb, as `defineVerb` takes it. */
export interface CustomVerb<T extends CustomOptions = CustomOptions> {
  /** Its name in `chain()` and `command()`. */
  readonly name: string;
  /** What it does, in a sentence. */
  readonly summary?: string;
  /** Its options, by name. */
  readonly options?: T;
  /** Whether it must see all records, even when a `head` after it has had enough. */
  readonly hasSideEffects?: boolean;
  /** Makes the logic for one stage. Keep state in its variables. */
  create(
    options: { [K in keyof T]: ValueOf<T[K]> | (T[K] extends AlwaysSet ? never : undefined) },
    context: CustomVerbContext,
  ): CustomVerbLogic;
}

const OPTION_TYPES = {
  string: type.text,
  number: type.number,
  integer: type.integer,
  boolean: type.toggle,
  field: type.field,
  fields: type.fields,
};

/**
 * Makes a verb that works on plain records. The function that it returns makes a stage, and can
 * be handed to `chain()` and `command()` in their option `verbs`.
 */
export function defineVerb<const T extends CustomOptions>(
  definition: CustomVerb<T>,
): <R = PlainRecord>(...args: OptionsArgument<GivenTo<T> & StageOptions>) => RecordTransform<R>;
export function defineVerb(definition: CustomVerb): unknown {
  const { name, summary = "", options = {}, create } = Object(definition) as Partial<CustomVerb>;
  if (typeof name !== "string" || !/^\w[\w-]*$/.test(name)) {
    throw badOption("defineVerb: name must be one word");
  }
  if (typeof create !== "function") throw badOption(`defineVerb: ${name} needs a function create`);
  return verb({
    name,
    summary,
    example: name,
    options: tableOf(name, options),
    create: (checked, context) => logicOf(definition, checked, context),
  });
}

function tableOf(verbName: string, options: CustomOptions): OptionTable {
  const entries = Object.entries(options).map(([name, option]) => {
    if (!Object.hasOwn(OPTION_TYPES, option.type)) {
      const known = Object.keys(OPTION_TYPES).join(", ");
      throw badOption(
        `defineVerb: the type of ${verbName}'s option ${name} must be one of ${known}`,
      );
    }
    const flag = `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    return [name, { flag, help: "", ...option, type: OPTION_TYPES[option.type] }] as const;
  });
  return Object.fromEntries(entries);
}

function logicOf(definition: CustomVerb, options: OptionBag, context: VerbContext): VerbLogic {
  let current: PlainRecord | undefined;
  const rowOf = (record: unknown): Row => fromPlainRecord(record, context.settings.infer, current);
  const logic = definition.create(options as Record<string, string>, {
    emit(record) {
      context.emit(rowOf(record));
    },
    stop() {
      context.stop();
    },
  });
  if (typeof logic.record !== "function") {
    throw badOption(
      `defineVerb: the create of ${definition.name} must return an object with a function record`,
    );
  }

  function* rowsOf(result: unknown): Work<Row> {
    if (result instanceof Promise) {
      yield* rowsOf(yield* awaited(result));
    } else if (typeof result !== "object" || result === null) {
      return;
    } else if (Array.isArray(result) || isIterator(result)) {
      yield* recordsOf(result, rowOf);
    } else if (!(Symbol.iterator in result || result instanceof EventEmitter)) {
      // An iterable or an emitter is no record: an arrow function returned it by accident, as
      // `seen.add(x)` returns its Set.
      yield rowOf(result);
    }
  }

  return {
    hasSideEffects: definition.hasSideEffects,
    holdsUntilEnd: logic.end !== undefined,
    start: () => rowsOf(logic.start?.()),
    row: (row) => rowsOf(logic.record((current = toPlainRecord(row)))),
    end() {
      current = undefined;
      return rowsOf(logic.end?.());
    },
    close: () => logic.close?.(),
  };
}

function isIterator(value: object): value is Iterable<unknown> | AsyncIterable<unknown> {
  return "next" in value && (Symbol.iterator in value || Symbol.asyncIterator in value);
}

function* recordsOf(
  records: Iterable<unknown> | AsyncIterable<unknown>,
  rowOf: (record: unknown) => Row,
): Work<Row> {
  if (Symbol.iterator in records) {
    for (const record of records) yield rowOf(record);
    return;
  }
  const iterator = records[Symbol.asyncIterator]();
  try {
    for (let next; !(next = yield* awaited(iterator.next())).done;) yield rowOf(next.value);
  } finally {
    // The stage is over by now, so a failure of the generator's own clean-up has nowhere to go.
    iterator.return?.().catch(() => undefined);
  }
}
