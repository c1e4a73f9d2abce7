// Both ends of the talk with a worker thread.
import type { MessagePort, Worker } from "node:worker_threads";
import type { Plan } from "../plan.js";
import type { Segment, Task } from "../task.js";
import { buffersIn } from "./buffers.js";
import { type Executor, LocalExecutor } from "./executor.js";
import { startThread } from "./thread.js";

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
  private readonly thread: Worker;
  private readonly waiting = new Map<number, (segment: Segment | undefined) => void>();

  constructor(script: string, plan: Plan, { onReady, onFailure }: ThreadEvents) {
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
      if (this.waiting.size === 0) this.thread.unref();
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

export function serveParts(port: MessagePort, plan: Plan): void {
  const executor = new LocalExecutor(plan);
  const send = (answer: Answer): void => {
    port.postMessage(answer, buffersIn(answer));
  };
  port.on("message", (request: Request) => {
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
