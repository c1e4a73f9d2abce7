// Starts the worker script, and tells of its death.
import type * as WorkerThreads from "node:worker_threads";
import { messageOf, MillraceError, MillraceWarning } from "../../errors/millrace-error.js";
import type { Packing } from "../../io/unpacker.js";
import { require, scriptPath } from "../../packages.js";
import type { Host } from "../../stream/step.js";
import type { Plan } from "../plan.js";

/** What a thread is started for. */
export type ThreadPurpose =
  | { readonly kind: "parts"; readonly plan: Plan | undefined }
  | { readonly kind: "unpack"; readonly name: string; readonly packing: Packing };

/**
 * The buffers of past batches are freed only when the young generation is collected. A smaller one
 * than V8's default lets fewer of them pile up, which saves memory and collections of the whole heap.
 */
const YOUNG_GENERATION_MB = 24;

export function loadThreads(): typeof WorkerThreads {
  return require("node:worker_threads") as typeof WorkerThreads;
}

/** Gives nothing, and warns, in a bundle that lacks the script. */
export function findScript(host: Pick<Host, "warn">): string | undefined {
  const script = scriptPath("millrace-worker.cjs");
  if (script !== undefined) return script;
  const reason = "the script for worker threads is not in this bundle, so one thread does the work";
  const hint = "To use all cores, leave millrace out of the bundle, as with --external:millrace.";
  host.warn(new MillraceWarning("UNSUPPORTED", reason, { hint }));
  return undefined;
}

/** `onFailure` is also called when the thread is terminated. */
export function startThread(
  script: string,
  purpose: ThreadPurpose,
  onFailure: (error: MillraceError) => void,
): WorkerThreads.Worker {
  const resourceLimits = { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB };
  // The program's own flags, such as --input-type or a loader, do not suit this script.
  const thread = new (loadThreads().Worker)(script, {
    workerData: purpose,
    execArgv: [],
    resourceLimits,
  });
  thread.on("error", (error) => {
    onFailure(threadFailure(error));
  });
  thread.on("exit", (status) => {
    onFailure(threadFailure(new Error(`it exited with status ${status}`)));
  });
  return thread;
}

function threadFailure(cause: Error): MillraceError {
  if ((cause as NodeJS.ErrnoException).code === "ERR_WORKER_OUT_OF_MEMORY") {
    return new MillraceError("LIMIT_EXCEEDED", "a worker thread ran out of memory", {
      cause,
      hint: "Give Node a larger heap, as with NODE_OPTIONS=--max-old-space-size=8192.",
    });
  }
  return new MillraceError("IO_FAILED", `a worker thread failed: ${messageOf(cause)}`, {
    cause,
    hint: "To run the job without threads, use --threads 1 (threads).",
  });
}
