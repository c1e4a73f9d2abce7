// The stream behind `map`, `flatMap` and `validate`: it calls a function for each record, several
// at a time if asked to, and gives out the results in the order of the input.
import type { Transform, TransformCallback } from "node:stream";
import type * as Through2 from "through2";
import { checkOptions } from "../options/options.js";
import { require } from "../packages.js";
import { descendFrom } from "../records/plain-records.js";
import { createHost } from "../stream/host.js";
import { Neighbours } from "../stream/neighbours.js";
import { splitSettings } from "../stream/settings.js";
import type { RecordTransform } from "../stream/streams.js";
import { Failures, misuse } from "./failures.js";
import { mapOptions } from "./options.js";

type AnyIterator = Iterator<unknown, unknown> | AsyncIterator<unknown, unknown>;

/** The records that one call gives. */
export type Results = { readonly only: unknown } | { readonly iterator: AnyIterator };

export interface Mapping {
  readonly name: string;
  readonly call: (record: unknown) => unknown;
  /** Throws if the function returned what it must not. That is never skipped as a bad record. */
  readonly resultsOf: (returned: unknown) => Results;
  /** Unless told otherwise, it skips bad records if the reader of the record does. */
  readonly followsReader?: boolean;
}

/** A call of the function. It has no outcome while a promise of it is pending. */
interface Call {
  readonly record: unknown;
  readonly number: number;
  outcome?: Results | { readonly thrown: unknown } | { readonly error: Error };
  /** Functions to call once the call's results have been given out or abandoned. */
  waiters?: (() => void)[];
}

export function mappingStream<Out>(mapping: Mapping, options: unknown): RecordTransform<Out> {
  const { stream, counts } = new MappingStream(mapping, options);
  return Object.assign(stream, { counts });
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as Partial<PromiseLike<unknown>> | undefined)?.then === "function";
}

class MappingStream {
  readonly stream: Transform;
  readonly counts = { recordsIn: 0, recordsOut: 0, badRecords: 0 };
  private readonly concurrency: number;
  private readonly neighbours: Neighbours;
  private readonly failures: Failures;
  private readonly calls: Call[] = [];
  /**
   * The callback of the last write or of the flush. Calling it asks for the next record, or ends
   * the stream.
   */
  private proceed: TransformCallback | undefined;
  /** The consumer has asked for more since the last result, and will not ask again before the next. */
  private isDemanded = false;
  private isAdvancing = false;
  private isFlushing = false;
  private hasFailed = false;
  private isUnwanted = false;

  constructor(
    private readonly mapping: Mapping,
    given: unknown,
  ) {
    const options = checkOptions({ name: mapping.name, options: mapOptions }, given);
    this.concurrency = options.concurrency;
    const { objectTransform } = require("through2") as typeof Through2;
    this.stream = objectTransform(
      { signal: options.signal },
      (record: unknown, _: unknown, done: TransformCallback) => {
        this.take(done, () => {
          if (!this.isUnwanted) this.call(record);
        });
      },
      (done: TransformCallback) => {
        this.take(done, () => (this.isFlushing = true));
      },
    ) as Transform;
    this.watchDemand();
    this.stream.on("close", () => {
      this.abandonCalls();
      this.failures.end();
    });

    this.neighbours = new Neighbours(this.stream, () => {
      this.stop();
    });
    this.neighbours.inFlight = () => this.callsDone();
    this.stream[Symbol.asyncIterator] = () => this.neighbours.iterate();
    const { settings } = splitSettings(mapping.name, given);
    const host = createHost(this.stream, settings, {
      printsInline: false,
      wake: () => undefined,
      inputName: () => undefined,
      pathsBeingRead: () => this.neighbours.pathsBeingRead,
    });
    this.failures = new Failures(mapping, options, host, (error) => {
      if (error) this.stream.destroy(error);
      else this.advance();
    });
  }

  /**
   * A Transform holds back its input only for results that are pushed while it handles a record.
   * Concurrent calls and generators push at other times, and must know when the consumer wants more.
   * Only `_read` tells that, and through2 has no hook for it, so it is wrapped here.
   */
  private watchDemand(): void {
    const read = this.stream._read.bind(this.stream);
    this.stream._read = (size) => {
      this.isDemanded = true;
      this.advance();
      // This comes last, since it releases a callback that `advance` may have left with Transform.
      read(size);
    };
  }

  private take(done: TransformCallback, action: () => void): void {
    try {
      if (this.counts.recordsIn === 0) this.failures.start();
    } catch (error) {
      done(error as Error);
      return;
    }
    this.proceed = done;
    action();
    this.advance();
  }

  /** The consumer needs no more, so the rest of the input is dropped without calling the function. */
  private stop(): void {
    if (this.isUnwanted) return;
    this.isUnwanted = true;
    this.abandonCalls();
    if (this.neighbours.passOnStop().endsOutput) {
      this.afterRejects(() => this.stream.push(null));
    }
    // No consumer will ask again, so a callback that was left with Transform is released here.
    this.stream._read(0);
  }

  private call(record: unknown): void {
    const call: Call = { record, number: ++this.counts.recordsIn };
    this.calls.push(call);
    this.attempt(
      call,
      () => this.mapping.call(record),
      (returned) => {
        try {
          return this.mapping.resultsOf(returned);
        } catch (error) {
          return { error: misuse(error, record) };
        }
      },
    );
  }

  /** Runs the user's code, sync or async, and makes what comes of it the outcome of the call. */
  private attempt(
    call: Call,
    action: () => unknown,
    outcomeOf: (value: unknown) => Call["outcome"],
  ): void {
    call.outcome = undefined;
    try {
      const value = action();
      if (!isThenable(value)) {
        call.outcome = outcomeOf(value);
        if (!this.calls.includes(call)) abandon(call);
        return;
      }
      void Promise.resolve(value)
        .then(outcomeOf)
        .catch((thrown: unknown) => ({ thrown }))
        .then((outcome) => {
          call.outcome = outcome;
          if (this.calls.includes(call)) this.advance();
          else abandon(call);
        });
    } catch (thrown) {
      call.outcome = { thrown };
    }
  }

  private get hasRoom(): boolean {
    const { stream } = this;
    return this.isDemanded || stream.readableLength < stream.readableHighWaterMark;
  }

  /** Gives out the results that are next in order, and takes another record if there is room. */
  private advance(): void {
    // Pushing a result can make the consumer ask for more at once.
    if (this.isAdvancing) return;
    this.isAdvancing = true;
    try {
      while (!this.stream.destroyed && !this.hasFailed && this.deliverNext());
    } finally {
      this.isAdvancing = false;
    }
    const { proceed } = this;
    if (!proceed || !this.isReady) return;
    this.proceed = undefined;
    proceed();
  }

  private get isReady(): boolean {
    const { calls, failures } = this;
    if (this.hasFailed || failures.isBehind) return false;
    if (this.isFlushing) return calls.length === 0 && !failures.written;
    // A failure that waits behind earlier calls may end the stream, so no more calls are started.
    const isFailing = calls.some(({ outcome }) => outcome && "thrown" in outcome);
    return this.isUnwanted || (calls.length < this.concurrency && this.hasRoom && !isFailing);
  }

  /** Takes one step with the oldest call, and says whether another may be possible. */
  private deliverNext(): boolean {
    const call = this.calls.at(0);
    const outcome = call?.outcome;
    if (!outcome) return false;
    if ("iterator" in outcome) {
      if (!this.hasRoom) return false;
      this.attempt(
        call,
        () => outcome.iterator.next(),
        (next) => {
          const { done, value } = next as IteratorResult<unknown, unknown>;
          if (done) return { only: undefined };
          if (this.calls.includes(call)) this.give(value, call);
          return outcome;
        },
      );
      return true;
    }
    this.calls.shift();
    if ("only" in outcome) this.give(outcome.only, call);
    else if ("error" in outcome) this.fail(outcome.error);
    else this.reject(outcome.thrown, call);
    if (!this.hasFailed) release(call);
    return true;
  }

  private give(result: unknown, { record }: Call): void {
    if (result === undefined || result === null) return;
    this.isDemanded = false;
    this.counts.recordsOut++;
    this.stream.push(descendFrom(result, record));
  }

  private reject(thrown: unknown, { record, number }: Call): void {
    try {
      const error = this.failures.handle(thrown, record, number);
      if (error) this.fail(error);
      else this.counts.badRecords++;
    } catch (error) {
      // A listener may throw to stop the job after too many bad records.
      this.fail(error as Error);
    }
  }

  /** Destroying a stream drops its buffer, so a consumer gets to empty that first. */
  private fail(error: Error): void {
    const { stream } = this;
    this.hasFailed = true;
    const destroyIfEmpty = (): void => {
      if (stream.readableLength > 0 && stream.readableFlowing !== null) return;
      process.nextTick(() => stream.destroy(error));
    };
    // Unlike `on`, this way of listening does not make the stream flow.
    stream.prependListener("data", destroyIfEmpty);
    destroyIfEmpty();
  }

  /** Waits until the calls so far have given out their results, and their rejects are written. */
  private async callsDone(): Promise<void> {
    // No checkpoint may get past a record that has failed, so that waits for the stream's error.
    if (this.hasFailed) await new Promise((resolve) => this.stream.once("close", resolve));
    const last = this.calls.at(-1);
    if (last) await new Promise<void>((resolve) => (last.waiters ??= []).push(resolve));
    await this.failures.written;
  }

  private afterRejects(action: () => void): void {
    const { written } = this.failures;
    if (written) void written.then(action);
    else action();
  }

  private abandonCalls(): void {
    this.calls.splice(0).forEach(abandon);
  }
}

function release({ waiters = [] }: Call): void {
  for (const waiter of waiters) waiter();
}

/** Lets a generator clean up. Its results are not wanted, so a failure of that has nowhere to go. */
function abandon(call: Call): void {
  const { outcome } = call;
  release(call);
  if (!outcome || !("iterator" in outcome)) return;
  Promise.resolve()
    .then(() => outcome.iterator.return?.())
    .catch(() => undefined);
}
