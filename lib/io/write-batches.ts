import { messageOf, MillraceWarning } from "../errors/millrace-error.js";
import * as type from "../options/option-types.js";
import { checkArgument, type Checked, type Given, type OptionTable } from "../options/options.js";
import { toPlainRecord } from "../records/plain-records.js";
import type { PlainRecord } from "../records/plain-values.js";
import type { Checkpointing } from "../stream/barriers/barrier.js";
import type { FlowSink, Known, OnlyInFlow } from "../stream/flow/stage-types.js";
import { checkStageOptions, type StageOptions } from "../stream/settings.js";
import { Stage } from "../stream/stage.js";
import { awaited, type Batch, type Host, type Step, type Work } from "../stream/step.js";
import type { RecordSink } from "../stream/streams.js";
import { timerDelay } from "../time/timers.js";

const LONGEST_RETRY_DELAY_MS = 30_000;

const batchOptions = {
  size: {
    type: type.positiveInteger,
    default: 1000,
    help: "The most records that one call gets.",
  },
  maxWait: {
    type: type.duration,
    default: 1000,
    help: "How long a record may wait for its batch to fill, in milliseconds or as text such as `5s`.",
  },
  retries: {
    type: type.numberThat(
      "an integer of 0 or more, or Infinity",
      (n) => n >= 0 && (Number.isInteger(n) || n === Infinity),
    ),
    default: 0,
    help: "How many more times to try a batch when the function fails.",
  },
  retryDelay: {
    type: type.duration,
    default: 100,
    help: "The wait before the first retry. It doubles each time, up to 30 seconds.",
  },
} satisfies OptionTable;

/** The options of `writeBatches`. */
export type BatchOptions = Given<typeof batchOptions> & StageOptions;

type BatchWriter = (records: PlainRecord[]) => unknown;

/**
 * A sink that hands arrays of records to a function, sync or async, one call at a time. A checkpoint
 * passes a line only when the call with its record has succeeded.
 */
export function writeBatches<Place, In, Argument = Known<In>>(
  fn: (records: Argument[]) => unknown,
  options?: BatchOptions,
  ...inFlow: OnlyInFlow<Place>
): FlowSink<Place, In, NoInfer<Argument>>;
/** A sink that hands arrays of records to a function, sync or async, one call at a time. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- `R` lets the function declare what it takes.
export function writeBatches<R = PlainRecord>(
  fn: (records: R[]) => unknown,
  options?: BatchOptions,
): RecordSink;
export function writeBatches(fn: unknown, options?: BatchOptions): RecordSink {
  const write = checkArgument("writeBatches", "the function", type.callback<BatchWriter>(), fn);
  const checked = checkStageOptions({ name: "writeBatches", options: batchOptions }, options);
  const steps = (host: Host): Step[] => [new BatchesStep(write, checked.options, host)];
  return new Stage({ from: "records", to: "nothing", settings: checked.settings, steps });
}

class BatchesStep implements Step {
  readonly hasSideEffects = true;
  recordsWritten = 0;
  readonly checkpointing: Checkpointing = {
    hold: ({ isLast }) => {
      const { recordsTaken } = this;
      // The last barrier cannot wait for a timer, so `commit` writes the batch for it.
      return () => this.recordsWritten >= recordsTaken || (isLast && !this.isGivingUp);
    },
    commit: ({ isLast }) => (isLast ? this.flush() : []),
    drop: () => {
      this.close();
    },
  };
  private pending: PlainRecord[] = [];
  private recordsTaken = 0;
  private isDue = false;
  private isGivingUp = false;
  private timer: NodeJS.Timeout | undefined;
  private endPause: (() => void) | undefined;

  constructor(
    private readonly fn: BatchWriter,
    private readonly options: Checked<typeof batchOptions>,
    private readonly host: Host,
  ) {}

  *write({ items }: Batch): Work<never> {
    for (const item of items) {
      if (typeof item === "string") continue;
      this.recordsTaken++;
      if (this.pending.push(toPlainRecord(item)) >= this.options.size) yield* this.flush();
    }
    if (this.pending.length === 0 || this.isGivingUp) return;
    this.timer ??= setTimeout(() => {
      this.isDue = true;
      this.host.wake();
    }, timerDelay(this.options.maxWait));
  }

  tick(): Work<never> {
    return this.isDue ? this.flush() : [];
  }

  end(): Work<never> {
    return this.flush();
  }

  close(): void {
    this.isGivingUp = true;
    clearTimeout(this.timer);
    this.endPause?.();
  }

  private *flush(): Work<never> {
    const records = this.pending;
    this.pending = [];
    clearTimeout(this.timer);
    this.timer = undefined;
    this.isDue = false;
    for (let failures = 0; records.length > 0 && !this.isGivingUp; failures++) {
      try {
        // The function gets a copy, since it may use the array up before it fails.
        yield* awaited(Promise.resolve(this.fn([...records])));
        this.recordsWritten += records.length;
        return;
      } catch (error) {
        if (failures >= this.options.retries) throw error;
        yield this.pauseAfter(error, failures);
      }
    }
  }

  private pauseAfter(cause: unknown, earlierFailures: number): Promise<void> {
    const { retryDelay } = this.options;
    const longest = Math.max(retryDelay, LONGEST_RETRY_DELAY_MS);
    // Jitter keeps daemons that failed together from all trying again at the same moment.
    const backoff = Math.max(retryDelay, 1) * 2 ** earlierFailures * (1 + Math.random() / 4);
    const delay = this.isGivingUp ? 0 : Math.round(Math.min(backoff, longest));
    const reason = `writeBatches: a batch failed, and is tried again in ${delay} ms: ${messageOf(cause)}`;
    if (!this.isGivingUp) this.host.warn(new MillraceWarning("IO_FAILED", reason, { cause }));
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, timerDelay(delay));
      this.endPause = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }
}
