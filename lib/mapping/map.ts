import type { Transform, TransformCallback } from "node:stream";
import type * as Through2 from "through2";
import { messageOf, MillraceError } from "../errors/millrace-error.js";
import { descendFrom } from "../records/plain-records.js";
import type { PlainRecord } from "../records/plain-values.js";
import { require } from "../packages.js";
import { Neighbours } from "../stream/neighbours.js";
import * as type from "../options/option-types.js";
import { checkArgument, checkOptions, type Given, type OptionTable } from "../options/options.js";
import { settingOptions } from "../stream/settings.js";
import type { RecordTransform } from "../stream/streams.js";

export const mapOptions = {
  concurrency: {
    type: type.positiveInteger,
    default: 1,
    help: "How many calls of an async function may be in flight at once.",
  },
  signal: settingOptions.signal,
} satisfies OptionTable;

/** The options of `map`. */
export type MapOptions = Given<typeof mapOptions>;

type Mapper = (record: unknown) => unknown;

/**
 * A function, sync or async, as a stage. Records keep their order, and `undefined` drops one.
 * Fields that the function leaves alone keep their text and order, also in a spread copy.
 */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- `In` lets the function declare what it takes.
export function map<In = PlainRecord, Out = PlainRecord>(
  fn: (record: In) => Out | undefined | PromiseLike<Out | undefined>,
  options?: MapOptions,
): RecordTransform<Out> {
  const mapper = checkArgument("map", "the function", type.callback<Mapper>(), fn);
  const { concurrency, signal } = checkOptions({ name: "map", options: mapOptions }, options);
  return new Mapping(mapper, concurrency, signal).stream;
}

/** A call of the function, in the order of the input. */
interface Call {
  outcome?: { readonly result: unknown } | { readonly error: Error };
}

class Mapping {
  readonly stream: Transform;
  private readonly calls: Call[] = [];
  /** Asks for the next record, or ends the stream. */
  private proceed: TransformCallback | undefined;
  /** The consumer has asked for more since the last result, and will not ask again before the next. */
  private isDemanded = false;
  private isFlushing = false;
  private hasFailed = false;
  private isUnwanted = false;

  constructor(
    private readonly fn: Mapper,
    private readonly concurrency: number,
    signal: AbortSignal | undefined,
  ) {
    const { objectTransform } = require("through2") as typeof Through2;
    this.stream = objectTransform(
      { signal },
      (record: unknown, _: unknown, done: TransformCallback) => {
        this.proceed = done;
        if (!this.isUnwanted) this.call(record);
        this.advance();
      },
      (done: TransformCallback) => {
        this.proceed = done;
        this.isFlushing = true;
        this.advance();
      },
    ) as Transform;

    const read = this.stream._read.bind(this.stream);
    this.stream._read = (size) => {
      // `read` comes last, since it releases a callback that `advance` may leave with Transform.
      this.isDemanded = true;
      this.advance();
      read(size);
    };
    const neighbours = new Neighbours(this.stream, () => {
      this.isUnwanted = true;
      this.calls.length = 0;
      if (neighbours.passOnStop().endsOutput) this.stream.push(null);
      this.advance();
      // No consumer will ask again, so a callback that was left with Transform is released here.
      read(0);
    });
  }

  private call(record: unknown): void {
    const call: Call = {};
    this.calls.push(call);
    const succeed = (result: unknown): void => {
      call.outcome = { result: descendFrom(result, record) };
    };
    const fail = (thrown: unknown): void => {
      this.hasFailed = true;
      const error =
        thrown instanceof Error
          ? thrown
          : new MillraceError("PROGRAM_FAILED", `map: ${messageOf(thrown)}`, { cause: thrown });
      call.outcome = { error };
    };
    const advance = (): void => {
      this.advance();
    };
    try {
      const result = this.fn(record);
      if (isThenable(result)) void Promise.resolve(result).then(succeed, fail).then(advance);
      else succeed(result);
    } catch (thrown) {
      fail(thrown);
    }
  }

  private give(result: unknown): void {
    this.isDemanded = false;
    this.stream.push(result);
  }

  /** Gives out the results that are next in order, and takes another record if there is room. */
  private advance(): void {
    const { stream, calls } = this;
    for (let outcome; !stream.destroyed && (outcome = calls.at(0)?.outcome);) {
      calls.shift();
      if ("error" in outcome) stream.destroy(outcome.error);
      else if (outcome.result !== undefined && outcome.result !== null) this.give(outcome.result);
    }
    const hasRoom =
      this.isDemanded || this.isUnwanted || stream.readableLength < stream.readableHighWaterMark;
    const isReady = this.isFlushing
      ? calls.length === 0
      : calls.length < this.concurrency && hasRoom;
    const { proceed } = this;
    if (!proceed || !isReady || (this.hasFailed && !this.isUnwanted)) return;
    this.proceed = undefined;
    proceed();
  }
}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as Partial<PromiseLike<unknown>> | undefined)?.then === "function";
}
