// Takes parts from the queue, and works on them on threads.
import type * as Os from "node:os";
import type * as BullMQ from "bullmq";
import {
  badOption,
  messageOf,
  MillraceError,
  MillraceWarning,
} from "../../../errors/millrace-error.js";
import type { Checked } from "../../../options/options.js";
import { sandbox as sandboxOption, type SandboxLimits } from "../../../options/sandbox-option.js";
import { require, scriptPath } from "../../../packages.js";
import type { Sandbox } from "../../../sandbox/gate.js";
import { toReport } from "../../reports.js";
import { addressOf, causeOf, Connection, type LoadBullMQ, within } from "../connection.js";
import {
  ALL_WORKERS,
  type Envelope,
  nameOfWorker,
  type ToCoordinator,
  topicOfJob,
  topicOfWorker,
  type ToWorker,
} from "../messages.js";
import { admit, Refusal, type Rules } from "./admission.js";
import { OpenJob } from "./open-job.js";
import { SpareThreads } from "./part-threads.js";
import type { workerOptions } from "./worker-options.js";

/**
 * The parts of a dead worker go back to the queue within the lock's time and two checks. The locks
 * can be short because the event loop that renews them does no computing.
 */
const RECOVERY = {
  lockDuration: 6000,
  stalledInterval: 1500,
  maxStalledCount: 5,
  runRetryDelay: 1000,
} satisfies Partial<BullMQ.WorkerOptions>;

/** These are far above a sandbox's usual ones, so that what runs on threads also runs here. */
const LIMITS: SandboxLimits = { steps: 1_000_000_000, memory: "512M" };

const CLOSING_TIME = 5000;

/** A lost connection is tried again twice a second, which is too often to tell of. */
const QUIET_TIME = 30_000;

export interface WorkerSetup extends Checked<typeof workerOptions> {
  readonly limits?: SandboxLimits;
  readonly load: LoadBullMQ;
  readonly warn: (warning: MillraceError) => void;
}

type Job = BullMQ.Job<Envelope, void>;

export class QueueWorker {
  /** The URL of the queue, without its credentials. */
  readonly name: string;
  readonly threads: number;
  private readonly rules: Rules;
  private readonly spares: SpareThreads;
  private readonly jobs = new Map<string, OpenJob>();
  private connection: Connection | undefined;
  private worker: BullMQ.Worker<Envelope, void> | undefined;
  private quietUntil = 0;
  private closing: Promise<void> | undefined;

  constructor(private readonly setup: WorkerSetup) {
    const { url, root, urlPrefixes, threads, limits } = setup;
    this.name = addressOf(url).name;
    this.threads = threads ?? (require("node:os") as typeof Os).availableParallelism();
    if (root === undefined && urlPrefixes.length === 0) {
      throw badOption("worker: root (--root) or urlPrefixes (--url-prefix) is required");
    }
    const sandbox = sandboxOption.check({ ...LIMITS, ...limits, root }) as Sandbox;
    this.rules = { sandbox, urls: urlPrefixes };
    const script = scriptPath("millrace-worker.cjs");
    if (script === undefined) {
      throw new MillraceError(
        "UNSUPPORTED",
        "the script for worker threads is not in this bundle",
        {
          hint: "Leave millrace out of the bundle, as with --external:millrace.",
        },
      );
    }
    this.spares = new SpareThreads(script, this.threads);
  }

  async start(): Promise<void> {
    const { url, load } = this.setup;
    const connection = await Connection.load(addressOf(url), load, this.noteError);
    this.connection = connection;
    try {
      const relay = await connection.openRelay(nameOfWorker(this.threads));
      for (const topic of [ALL_WORKERS, topicOfWorker(relay.nodeId)]) {
        await relay.subscribe<ToWorker>(topic, ({ data }) =>
          this.jobs.get(data.job)?.receive(data),
        );
      }
      const options = { ...RECOVERY, concurrency: this.threads, autorun: false };
      const worker = await connection.openWorker(
        (job) => this.process(job, relay, connection.bullmq),
        options,
      );
      worker.on("failed", (job, error) => {
        if (job?.finishedOn !== undefined) {
          this.reportFailure(job, error, relay).catch(this.noteError);
        }
      });
      worker.run().catch(this.noteError);
      this.worker = worker;
      this.spares.refill();
    } catch (error) {
      await connection.close();
      throw error;
    }
  }

  /** The parts that it has go straight back to the queue. */
  close(): Promise<void> {
    // The work starts a moment later, so that all it sets off sees that the worker is closing.
    return (this.closing ??= Promise.resolve().then(() => this.leave()));
  }

  private async leave(): Promise<void> {
    const stopped = this.worker?.close();
    await Promise.all([this.spares, ...this.jobs.values()].map((each) => each.close()));
    if (stopped) await within(CLOSING_TIME, stopped);
    await this.connection?.close();
  }

  private async process(job: Job, relay: BullMQ.Relay, bullmq: typeof BullMQ): Promise<void> {
    try {
      if (!this.closing) await this.work(job, relay);
    } catch (cause) {
      if (!(cause instanceof Refusal)) throw cause;
      throw Object.assign(new bullmq.UnrecoverableError(cause.message), { cause });
    }
    if (!this.closing) return;
    await job.moveToWait(job.token);
    throw new bullmq.WaitingError();
  }

  private work({ data, attemptsMade, opts }: Job, relay: BullMQ.Relay): Promise<void> {
    const order = admit(data, this.rules);
    const name = data.job;
    const onClose = (): void => {
      this.jobs.delete(name);
      if (this.jobs.size === 0 && !this.closing) this.spares.refill();
    };
    const job =
      this.jobs.get(name) ?? new OpenJob(name, order.plan, { relay, spares: this.spares, onClose });
    this.jobs.set(name, job);
    return job.work(order, data.run, attemptsMade + 1 >= (opts.attempts ?? 1));
  }

  /** BullMQ has given the part up, so its coordinator must hear why. */
  private async reportFailure({ data }: Job, error: Error, relay: BullMQ.Relay): Promise<void> {
    const failure = error.cause instanceof Refusal ? error.cause : lastingFailure(error);
    this.setup.warn(new MillraceWarning(failure.code, failure.reason, { file: failure.file }));
    const message: ToCoordinator = { kind: "failure", run: data.run, report: toReport(failure) };
    await relay.publish(topicOfJob(data.job), message);
  }

  private readonly noteError = (error: unknown): void => {
    if (!this.worker || this.closing || Date.now() < this.quietUntil) return;
    this.quietUntil = Date.now() + QUIET_TIME;
    const reason = `trouble with the queue at ${this.name}: ${causeOf(error)}`;
    this.setup.warn(new MillraceWarning("IO_FAILED", reason));
  };
}

function lastingFailure(error: Error): MillraceError {
  const isStall = error.message.includes("stalled more than");
  const { code, reason, file } =
    error instanceof MillraceError
      ? error
      : new MillraceError("IO_FAILED", isStall ? "its workers died or stalled" : messageOf(error));
  return new MillraceError(code, `a part failed on every attempt: ${reason}`, { file });
}
