// Both ends of the messages between the coordinator and a worker thread.
import type { MessagePort, Worker } from "node:worker_threads";
import type { Plan } from "../plan.js";
import type { Segment, Task } from "../task.js";
import { buffersIn } from "./buffers.js";
import { type Executor, LocalExecutor } from "./executor.js";
import { startThread } from "./thread.js";

type Request =
  | { readonly kind: "plan"; readonly plan: Plan }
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
  private isClosing = false;
  private readonly thread: Worker;
  private readonly waiting = new Map<number, (segment: Segment | undefined) => void>();

  /** Without a plan, the thread waits for `assign`. */
  constructor(script: string, plan: Plan | undefined, { onReady, onFailure }: ThreadEvents) {
    this.thread = startThread(script, { kind: "parts", plan }, onFailure);
    this.thread.on("message", (answer: Answer) => {
      if (answer.kind === "ready") {
        this.isReady = true;
        onReady();
      } else {
        this.waiting.get(answer.id)?.(answer.segment);
        this.waiting.delete(answer.id);
      }
      // An idle thread must not keep alive a process whose consumer has stopped reading.
      // One that is being ended must, or the process would exit while the job waits for that.
      if (this.waiting.size === 0 && !this.isClosing) this.thread.unref();
    });
  }

  get load(): number {
    return this.waiting.size;
  }

  assign(plan: Plan): void {
    this.send({ kind: "plan", plan });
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
    this.isClosing = true;
    await this.thread.terminate();
  }

  private send(request: Request): void {
    this.thread.postMessage(request);
  }
}

export function serveParts(port: MessagePort, plan: Plan | undefined): void {
  let executor = plan && new LocalExecutor(plan);
  const send = (answer: Answer): void => {
    port.postMessage(answer, buffersIn(answer));
  };
  port.on("message", (request: Request) => {
    if (request.kind === "plan") {
      executor = new LocalExecutor(request.plan);
    } else if (request.kind === "cancel") {
      executor?.cancel(request.id);
    } else {
      void executor?.advance(request.id, request.task).then((segment) => {
        send({ kind: "segment", id: request.id, segment });
      });
    }
  });
  send({ kind: "ready" });
}
