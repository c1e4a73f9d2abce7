// One attempt at a part: it sends the segments to the coordinator, no faster than they are taken.
import { fromReport } from "../../reports.js";
import type { Segment } from "../../task.js";
import type { Order, ToCoordinator } from "../messages.js";
import { encodeSegment } from "../segment-codec.js";
import { checkFilesUnchanged } from "./admission.js";

/** The least time that a worker waits for room before it turns to other parts. */
const PATIENCE = 1000;

interface Attempt {
  readonly order: Order;
  readonly run: number;
  readonly worker: string;
  readonly isLast: boolean;
  readonly send: (message: ToCoordinator) => Promise<void>;
}

export class Delivery {
  private readonly stopping = new AbortController();
  /** The segments that were sent, and are not known to be taken. */
  private sent: { readonly number: number; readonly size: number }[] = [];
  private taken = 0;
  private onChange: (() => void) | undefined;

  constructor(private readonly attempt: Attempt) {}

  get signal(): AbortSignal {
    return this.stopping.signal;
  }

  get run(): number {
    return this.attempt.run;
  }

  stop(): void {
    this.stopping.abort();
    this.onChange?.();
  }

  noteTaken(count: number): void {
    this.taken = Math.max(this.taken, count);
    this.sent = this.sent.filter(({ number }) => number >= this.taken);
    this.onChange?.();
  }

  async deliver(segments: AsyncIterable<Segment>): Promise<void> {
    const { order, run, worker, send } = this.attempt;
    await checkFilesUnchanged(order);
    const start = performance.now();
    let waited = 0;
    let number = 0;
    let before = 0;
    for await (const segment of segments) {
      const isLast = segment.ending !== undefined;
      if (isLast) await this.checkEnding(segment);
      if (number >= Math.max(order.skip, this.taken)) {
        const { data, size } = await encodeSegment(segment);
        const records = [before, segment.records] as const;
        this.sent.push({ number, size });
        await send({ kind: "segment", run, worker, number, records, isLast, data, size });
      }
      if (isLast) return;
      number++;
      before = segment.records;
      // Giving up throws away the work so far, so it is worth waiting as long as that work took.
      const now = performance.now();
      if (!(await this.findsRoom(PATIENCE + now - start - waited))) {
        await send({ kind: "paused", run });
        return;
      }
      waited += performance.now() - now;
    }
  }

  private async checkEnding({ ending }: Segment): Promise<void> {
    const { order, isLast } = this.attempt;
    await checkFilesUnchanged(order);
    // A failed read may be temporary, so it is thrown for BullMQ to retry. On the last attempt it
    // goes to the coordinator like any other failure.
    if (ending?.kind === "failure" && ending.report.code === "IO_FAILED" && !isLast) {
      throw fromReport(ending.report, { file: order.task.file.name, line: 0 });
    }
  }

  private async findsRoom(patience: number): Promise<boolean> {
    while (this.sent.reduce((sum, { size }) => sum + size, 0) >= this.attempt.order.window) {
      this.signal.throwIfAborted();
      const hasChanged = await new Promise<boolean>((resolve) => {
        const timer = setTimeout(resolve, patience, false);
        this.onChange = () => {
          clearTimeout(timer);
          resolve(true);
        };
      });
      if (!hasChanged) return false;
    }
    return true;
  }
}
