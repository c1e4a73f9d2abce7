import { type Duplex, pipeline, Writable } from "node:stream";
import { badOption, type MillraceError } from "../../errors/millrace-error.js";
import type { Origin } from "../../records/origin.js";
import { fromPlainRecord, toPlainRecord } from "../../records/plain-records.js";
import type { Row } from "../../records/row.js";
import { Neighbours } from "../../stream/neighbours.js";
import { freshStages, type StageMaker } from "../../stream/stage-maker.js";
import { Stage } from "../../stream/stage.js";
import { awaited, Batch, type Host, type Work } from "../../stream/step.js";
import type { Value } from "../../values/value.js";

/** One window of `windowed`: a fresh stage, and the results that it has given. */
export class Window {
  readonly hasSideEffects: boolean;
  private waiting: Row[] = [];
  private readonly results: unknown[] = [];
  private readonly first: Duplex;
  private readonly sink: Writable;
  /** Settles when the stage is over, with its error if it failed. */
  private readonly outcome: Promise<Error | null | undefined>;
  private onWritten: (() => void) | undefined;

  constructor(
    makeStage: StageMaker,
    private readonly host: Pick<Host, "settings" | "warn" | "reportBadRecord" | "pathsBeingRead">,
  ) {
    const stages = freshStages("windowed", makeStage);
    checkEnds(stages);
    for (const stage of stages) {
      stage.on("warning", (warning: MillraceError) => {
        host.warn(warning);
      });
      stage.on("badRecord", (error: MillraceError) => {
        // With this listener the stage no longer warns of unheard bad records itself, so that is
        // done here.
        const isHeard = host.reportBadRecord(error) || stage.listenerCount("badRecord") > 1;
        if (!isHeard) host.warn(error);
      });
    }
    this.hasSideEffects = stages.some((stage) => Stage.hasSideEffects(stage));
    this.first = stages[0];
    this.sink = new Writable({
      objectMode: true,
      write: (record, _, done) => {
        this.results.push(record);
        done();
      },
    });
    this.outcome = new Promise((resolve) => {
      pipeline([...stages, this.sink], (error) => {
        resolve(error);
        this.onWritten?.();
      });
    });
  }

  add(row: Row): void {
    this.waiting.push(row);
  }

  /** Hands the rows added so far to the stage. */
  *feed(input: Origin): Work<never> {
    const rows = this.waiting;
    this.waiting = [];
    if (rows.length > 0 && !this.first.destroyed) {
      // This keeps a `tee` in the window from overwriting the job's input.
      const neighbours = Neighbours.of(this.first);
      if (neighbours?.ownPaths.length === 0) neighbours.ownPaths = this.host.pathsBeingRead();
      const chunks =
        this.first instanceof Stage ? [new Batch(rows, { ...input })] : rows.map(toPlainRecord);
      yield new Promise<void>((resolve) => {
        this.onWritten = resolve;
        for (const chunk of chunks.slice(0, -1)) this.first.write(chunk);
        this.first.write(chunks.at(-1), () => {
          resolve();
        });
      });
    }
    if (this.first.destroyed) yield* this.settle();
  }

  /** Ends the stage, and gives its results with the window's bounds in front. */
  *close(input: Origin, start: Value, end: Value): Work<Row> {
    yield* this.feed(input);
    this.first.end();
    yield* this.settle();
    for (const record of this.results) {
      const row = fromPlainRecord(record, this.host.settings.infer);
      row.set("window_start", start);
      row.set("window_end", end);
      row.shape = row.shape.select(["window_start", "window_end", ...row.shape.names]);
      yield row;
    }
  }

  async destroy(): Promise<void> {
    this.sink.destroy();
    await this.outcome;
  }

  private *settle(): Work<never> {
    const error = yield* awaited(this.outcome);
    if (error) throw error;
  }
}

function checkEnds(stages: readonly Duplex[]): void {
  const [first, last] = [stages.at(0), stages.at(-1)];
  const takesBytes = first instanceof Stage && !first.writableObjectMode;
  const givesBytes = last instanceof Stage && last.readable && !last.readableObjectMode;
  if (takesBytes || givesBytes) {
    throw badOption(
      "windowed: the stages of a window must take and give records",
      "Put the reader before windowed, and the writer after it.",
    );
  }
}
