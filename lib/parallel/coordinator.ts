// Puts the results of the parts together, in input order.
import { type MillraceError, MillraceWarning } from "../errors/millrace-error.js";
import { BadRecords, noteSkipping } from "../formats/core/reading/bad-records.js";
import type { BadRecord } from "../formats/core/reading/reader-definition.js";
import { startOfInput } from "../records/origin.js";
import { unpackRows } from "../records/packed-rows.js";
import type { PartOffset } from "../stream/splitting.js";
import { awaited, Batch, type Chunk, type Host, type Step, type Work } from "../stream/step.js";
import { Steps } from "../stream/steps.js";
import { carriesOf, resumeAll } from "./carries.js";
import type { Division } from "./division.js";
import type { PartSizes } from "./part-sizes.js";
import { type InputToCut, partsOf } from "./parts.js";
import { fromReport } from "./reports.js";
import { Schedule, type Scheduled } from "./schedule.js";
import { inNewBuffer, sizeOfSegment } from "./threads/buffers.js";
import type { Ending, Output, Runner, Segment, Task } from "./task.js";

/** A reader makes a batch of about this much text, or of up to twice as much. */
const BATCH_BYTES = 1 << 16;

/**
 * A segment has room for this many more batches than its part should need. The short batches at the
 * edges of a part then do not make a second segment.
 */
const SPARE_BATCHES = 8;

export interface SplitJob {
  readonly inputs: readonly InputToCut[];
  readonly division: Division;
  readonly sizes: PartSizes;
  readonly openRunner: (host: Host) => Runner;
  /** Only a job on a cluster has this. */
  readonly remote?: {
    /** Gives the inputs with their locations, sizes and states; see `SharedFile`. */
    survey(): Promise<InputToCut[]>;
    /** Whether a single file goes to a worker even if it cannot be cut. */
    readonly sendsWholeFile: boolean;
  };
}

export interface ClusterProgress {
  /** The parts that are done. */
  readonly parts: number;
  readonly workers: number;
}

/**
 * A source that stands for the reader and the steps that run in workers. It keeps a twin of each of
 * those steps, which takes the partial results, gives the warnings, and runs at the end.
 */
export class Coordinator implements Step {
  readonly isSatisfied = true;
  readonly totalBytes: number;
  bytesRead = 0;
  private partsDone = 0;
  readonly input = startOfInput();
  /** Where the next record of the current file starts. */
  private next = { position: 0, line: 1 };
  private readonly twins: Steps;
  private readonly badRecords: BadRecords;
  private readonly warned = new Set<string>();
  private runner: Runner | undefined;

  constructor(
    private readonly job: SplitJob,
    private readonly host: Host,
  ) {
    this.totalBytes = job.inputs.reduce((sum, { size }) => sum + size, 0);
    this.twins = new Steps([...job.division.split]);
    this.badRecords = new BadRecords(host);
  }

  /** For the progress bar of a job on a cluster. */
  get cluster(): ClusterProgress | undefined {
    const workers = this.runner?.workers;
    return workers === undefined ? undefined : { parts: this.partsDone, workers };
  }

  write(): Work<Chunk> {
    return [];
  }

  *end(): Work<Chunk> {
    try {
      yield* this.takeParts();
    } finally {
      this.badRecords.reportCount();
      // The workers are closed now, so that their memory is free for the twins' `end`. `close`
      // waits for that.
      void this.runner?.close();
    }
    yield* this.twins.end();
  }

  salvage(): Work<Chunk> {
    return this.twins.salvage();
  }

  async close(): Promise<void> {
    this.badRecords.reportCount();
    await Promise.all([this.runner?.close(), this.twins.close()]);
  }

  private *takeParts(): Work<Chunk> {
    const { inputs, sizes, division, openRunner } = this.job;
    for (const { name, reader } of inputs) reader.options.rejects?.refuseIfInput(name);
    const schedule = new Schedule(
      partsOf(inputs, sizes, this.host.settings),
      (this.runner = openRunner(this.host)),
      carriesOf(division.split),
      Math.ceil(sizes.limit / BATCH_BYTES) + SPARE_BATCHES,
    );
    for (const step of division.split) yield* withoutBatches(step.begin?.());
    for (let part; this.twins.wantsInput() && (part = yield* awaited(schedule.first()));) {
      yield* this.takePart(part, schedule);
    }
  }

  private *takePart({ task, run }: Scheduled, schedule: Schedule): Work<Chunk> {
    const { input } = this;
    if (task.file.number !== input.file?.number) {
      input.file = { name: task.file.name, number: task.file.number, recordsBefore: input.nr };
      noteSkipping(input.file, this.job.inputs[task.file.number - 1].reader, this.host);
      this.next = { position: 0, line: 1 };
    }
    // A long record of the part before may have covered all of this one.
    if (this.next.position >= (task.range?.end ?? Infinity)) {
      schedule.dropFirst();
      return;
    }
    let segment = yield* awaited(run.next());
    if (segment.start.position !== this.next.position) {
      schedule.restartFirst(this.next.position);
      return;
    }
    const offset = { file: input.file, nr: input.nr, line: this.next.line - segment.start.line };
    const bytesBefore = this.bytesRead;
    let resultSize = 0;
    for (;;) {
      resultSize += sizeOfSegment(segment);
      input.nr = offset.nr + segment.records;
      Object.assign(offset.file, segment.file, { recordsBefore: offset.file.recordsBefore });
      this.bytesRead = bytesBefore + segment.bytes;
      schedule.advance(segment.carries);
      // This sends out more parts before the work on the segment starts.
      yield schedule.first();
      yield* this.takeSegment(segment, task, offset);
      if (segment.ending || !this.twins.wantsInput()) break;
      segment = yield* awaited(run.next());
    }
    schedule.dropFirst();
    this.partsDone++;
    if (segment.bytes > 0) this.job.sizes.learn?.(resultSize / segment.bytes);
    if (segment.ending && this.twins.wantsInput()) this.takeEnding(segment.ending, task, offset);
  }

  private *takeSegment(segment: Segment, task: Task, offset: PartOffset): Work<Chunk> {
    const { split } = this.job.division;
    resumeAll(split, segment.carries);
    for (const [at, partial] of segment.partials.entries()) {
      const work = split[at].mergePartial?.(partial, offset, this.input) ?? [];
      yield* at === split.length - 1 ? work : withoutBatches(work);
    }
    for (const output of segment.outputs) {
      if (!this.twins.wantsInput()) break;
      yield* this.takeOutput(output, task, offset);
    }
    yield* this.flushRejects(task);
  }

  private *takeOutput(output: Output, task: Task, offset: PartOffset): Work<Chunk> {
    if (output.kind === "badRecord") {
      this.reject(output.record, task, offset);
    } else if (output.kind === "warning") {
      this.warn(output, task, offset);
    } else {
      // The rejects are written first, since a consumer may end the job as soon as it has this
      // output.
      yield* this.flushRejects(task);
      if (output.kind === "bytes") {
        const { buffer, byteOffset, length } = inNewBuffer(output.bytes);
        yield Buffer.from(buffer, byteOffset, length);
        return;
      }
      const batch = new Batch(unpackRows(output.rows, offset), this.input);
      const { plan, split } = this.job.division;
      yield* plan.last ? split[plan.verbs.length].write(batch) : [batch];
    }
  }

  private takeEnding(ending: Ending, task: Task, offset: PartOffset): void {
    switch (ending.kind) {
      case "boundary":
        this.next = { position: ending.position, line: ending.line + offset.line };
        break;
      case "badRecord":
        this.reject(ending.record, task, offset);
        break;
      case "failure":
        throw fromReport(ending.report, { file: task.file.name, line: offset.line });
      default:
        this.next = { position: Infinity, line: 0 };
    }
  }

  private reject(record: BadRecord, { file }: Task, offset: PartOffset): void {
    const { reader } = this.job.inputs[file.number - 1];
    this.badRecords.reject({ ...record, line: record.line + offset.line }, file.name, reader);
  }

  private *flushRejects({ file }: Task): Work<never> {
    const written = this.job.inputs[file.number - 1].reader.options.rejects?.flush(
      this.host.settings.sandbox,
    );
    if (written) yield written;
  }

  private warn(output: Output & { kind: "warning" }, { file }: Task, offset: PartOffset): void {
    const { step, key, report } = output;
    const place = { file: file.name, line: offset.line };
    const host = step < 0 ? this.host : this.job.division.split[step].host;
    const warning = (): MillraceError => fromReport(report, place, MillraceWarning);
    if (key !== undefined) {
      host.warnOnce(key, warning);
      return;
    }
    // Each part has a reader of its own, which knows nothing of what the others have said.
    const said = JSON.stringify([step, step < 0 ? file.number : 0, report.reason]);
    if (!this.warned.has(said)) host.warn(warning());
    this.warned.add(said);
  }
}

/**
 * Drops the batches of a twin. It has had no rows, so they are empty, and the step after it may not
 * take batches.
 */
function* withoutBatches(work: Work<Chunk> = []): Work<Chunk> {
  for (const output of work) if (!(output instanceof Batch)) yield output;
}
