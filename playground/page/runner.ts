// Runs one job at a time in a worker. A busy worker hears no messages, so it is stopped by ending it.
import type { Job, Report } from "../messages.js";

export class Runner {
  private worker: Worker | undefined;
  private isBusy = false;

  constructor(private readonly onReport: (report: Report) => void) {
    this.worker = this.startWorker();
  }

  run(job: Job): void {
    this.stop();
    this.isBusy = true;
    (this.worker ??= this.startWorker()).postMessage(job);
  }

  stop(): void {
    if (this.isBusy) this.endWorker();
  }

  private endWorker(): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.isBusy = false;
  }

  private startWorker(): Worker {
    const worker = new Worker("worker.js");
    worker.addEventListener("message", ({ data }: MessageEvent<Report>) => {
      if (worker !== this.worker) return;
      if (data.kind === "result") this.isBusy = false;
      this.onReport(data);
    });
    worker.addEventListener("error", (event: Event) => {
      if (worker !== this.worker) return;
      this.endWorker();
      const cause = event instanceof ErrorEvent ? event.message : "worker.js could not be loaded";
      const problem = { severity: "error", message: `the worker failed: ${cause}` } as const;
      this.onReport({ kind: "result", result: { problems: [problem] } });
    });
    return worker;
  }
}
