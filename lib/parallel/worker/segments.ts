// Takes the rows of a part through the steps of a plan, and cuts the result into segments.
import { MillraceError } from "../../errors/millrace-error.js";
import { packRows } from "../../records/packed-rows.js";
import type { Row } from "../../records/row.js";
import type { SplitStep } from "../../stream/splitting.js";
import { Batch, type Chunk, type Work } from "../../stream/step.js";
import { Steps } from "../../stream/steps.js";
import { carriesOf, resumeAll } from "../carries.js";
import type { Plan } from "../plan.js";
import { toReport } from "../reports.js";
import type { Ending, Output, Segment, Task } from "../task.js";
import { PartReader } from "./part-reader.js";
import type { PlanSteps } from "./plan-steps.js";
import { StoppedAtRecord } from "./reporting.js";

/** A segment ends after this many outputs, however few batches they came from. */
const MOST_OUTPUTS = 128;

/** Fewer bytes than this count as a share of an output, and are joined with their neighbours. */
const FULL_OUTPUT = 1 << 15;

export function* segmentsOf(task: Task, plan: Plan, steps: PlanSteps): Work<Segment> {
  const { verbs, outbox } = steps;
  const last = steps.lastForNewPart();
  const all: SplitStep[] = last ? [...verbs, last] : verbs;
  const leading = new Steps(verbs);
  const reader = new PartReader(task, outbox);
  // The first segment of a job comes early, since the other parts wait for its carries.
  let batchesLeft = task.index === 0 ? 1 : task.batchesPerSegment;
  let outputsLeft = MOST_OUTPUTS;

  function cut(ending?: Ending): Segment {
    batchesLeft = task.batchesPerSegment;
    outputsLeft = MOST_OUTPUTS;
    const partials = all.map((step) => step.takePartial?.());
    const outputs = withBytesJoined(outbox.take());
    const { start, progress } = reader;
    return { start, ...progress, outputs, partials, carries: carriesOf(all), ending };
  }

  function* keep(work: Work<Chunk>): Work<never> {
    for (const output of work) {
      if (output instanceof Promise) {
        yield output;
      } else if (Buffer.isBuffer(output) && output.length > 0) {
        outbox.outputs.push({ kind: "bytes", bytes: output });
        outputsLeft -= Math.min(output.length / FULL_OUTPUT, 1);
      } else if (output instanceof Batch && output.items.length > 0) {
        outbox.outputs.push({ kind: "rows", rows: packRows(output.items as Row[]) });
        outputsLeft--;
      }
    }
  }

  function* take(batch: Batch): Work<Segment> {
    for (const output of verbs.length > 0 ? leading.write(batch) : [batch]) {
      if (output instanceof Promise) {
        yield output;
        continue;
      }
      yield* keep(last ? last.write(output) : [output]);
      if (last?.isSatisfied) return;
      if (--batchesLeft <= 0 || outputsLeft <= 0) yield cut();
    }
  }

  let ending: Ending;
  try {
    for (const verb of verbs) yield* keep(verb.begin());
    // The coordinator's twins give the warnings of the start.
    outbox.clear();
    resumeAll(all, task.carries);
    for (const batch of reader.batches()) {
      if (batch instanceof Promise) yield batch;
      else if (batch.size > 0) yield* take(batch);
      if (last?.isSatisfied) break;
    }
    ending = last?.isSatisfied ? { kind: "satisfied" } : reader.ending;
    if (plan.last?.kind !== "merge") yield* keep(last?.endPart?.() ?? []);
  } catch (error) {
    if (error instanceof StoppedAtRecord) ending = { kind: "badRecord", record: error.record };
    else if (error instanceof MillraceError) ending = { kind: "failure", report: toReport(error) };
    else throw error;
  }
  yield cut(ending);
}

/** A narrow filter gives a few bytes for each batch, and each output costs the coordinator a write. */
function withBytesJoined(outputs: readonly Output[]): Output[] {
  const joined: Output[] = [];
  let pieces: Uint8Array[] = [];
  const endRun = (): void => {
    if (pieces.length > 0) joined.push({ kind: "bytes", bytes: Buffer.concat(pieces) });
    pieces = [];
  };
  for (const output of outputs) {
    if (output.kind === "bytes" && output.bytes.length < FULL_OUTPUT) {
      pieces.push(output.bytes);
    } else {
      endRun();
      joined.push(output);
    }
  }
  endRun();
  return joined;
}
