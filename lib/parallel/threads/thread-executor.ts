// Both ends of the talk with a worker thread.
import type * as WorkerThreads from "node:worker_threads";
import { messageOf, MillraceError } from "../../errors/millrace-error.js";
import { require } from "../../packages.js";
import type { Plan } from "../plan.js";
import type { Segment, Task } from "../task.js";
import { buffersIn } from "./buffers.js";
import { type Executor, LocalExecutor } from "./executor.js";

type Request =
  | { readonly kind: "advance"; readonly id: number; readonly task: Task | undefined }
  | { readonly kind: "cancel"; readonly id: number };

type Answer =
  | { readonly kind: "ready" }
  | { readonly kind: "segment"; readonly id: number; readonly segment: Segment | undefined };

interface ThreadEvents {
  readonly onReady: () => void;
  readonly onFailure: (error: Error) => void;
}

export class ThreadExecutor implements Executor {
  isReady = false;
  private readonly thread: WorkerThreads.Worker;
  private readonly waiting = new Map<number, (segment: Segment | undefined) => void>();

  constructor(script: string, plan: Plan, { onReady, onFailure }: ThreadEvents) {
    const { Worker } = require("node:worker_threads") as typeof WorkerThreads;
    // The program's own flags, such as --input-type or a loader, do not suit this script.
    this.thread = new Worker(script, { workerData: plan, execArgv: [] });
    this.thread.on("message", (answer: Answer) => {
      if (answer.kind === "ready") {
        this.isReady = true;
        onReady();
      } else {
        this.waiting.get(answer.id)?.(answer.segment);
        this.waiting.delete(answer.id);
      }
      // An idle thread must not keep alive a process whose consumer has stopped reading.
      if (this.waiting.size === 0) this.thread.unref();
    });
    this.thread.on("error", (error) => {
      onFailure(threadFailure(error));
    });
    this.thread.on("exit", (status) => {
      onFailure(threadFailure(new Error(`it exited with status ${status}`)));
    });
  }

  get load(): number {
    return this.waiting.size;
  }

  advance(id: number, task: Task | undefined): Promise<Segment | undefined> {
    this.thread.ref();
    this.send({ kind: "advance", id, task });
    return new Promise((resolve) => this.waiting.set(id, resolve));
  }

  cancel(id: number): void {
    this.send({ kind: "cancel", id });
  }

  async close(): Promise<void> {
    await this.thread.terminate();
  }

  private send(request: Request): void {
    this.thread.postMessage(request);
  }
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

/** What a worker thread runs. A rejection that nothing handles ends the thread with an error. */
export function serveParts(): void {
  const { parentPort, workerData } = require("node:worker_threads") as typeof WorkerThreads;
  const executor = new LocalExecutor(workerData as Plan);
  const send = (answer: Answer): void => parentPort?.postMessage(answer, buffersIn(answer));
  parentPort?.on("message", (request: Request) => {
    const { id } = request;
    if (request.kind === "cancel") {
      executor.cancel(id);
      return;
    }
    void executor.advance(id, request.task).then((segment) => {
      send({ kind: "segment", id, segment });
    });
  });
  send({ kind: "ready" });
}
