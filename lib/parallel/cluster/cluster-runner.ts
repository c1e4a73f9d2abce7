// Runs the parts of a job on the workers of a cluster.
import type { Host } from "../../stream/step.js";
import { uniqueName } from "../output-dir/staged-file.js";
import type { PartSizes } from "../part-sizes.js";
import { release } from "../release.js";
import { fromReport } from "../reports.js";
import type { PartRun, Runner, Task } from "../task.js";
import { ClusterRun, type RunEvents } from "./cluster-run.js";
import type { RunnableCluster, SharedJob } from "./cluster.js";
import { type Address, addressOf, causeOf, Connection, type LoadBullMQ } from "./connection.js";
import { JobChannel } from "./job-channel.js";
import type { Order, ToCoordinator, ToWorker } from "./messages.js";
import { Watch, WATCH_INTERVAL } from "./watch.js";

/** The results of the parts that are under way may take about this much, here and in the queue. */
const BYTES_IN_FLIGHT = 256 << 20;
const WIDEST_WINDOW = 16 << 20;

/** Each thread has parts in line, so that a slow part does not leave the others idle at once. */
const PARTS_PER_THREAD = 3;

export function clusterAt(url: string, load: LoadBullMQ): RunnableCluster {
  const address = addressOf(url);
  return {
    queue: address.name,
    openRunner: (job, sizes, host) => new ClusterRunner({ address, load, job, sizes }, host),
  };
}

interface Setup {
  readonly address: Address;
  readonly load: LoadBullMQ;
  readonly job: SharedJob;
  readonly sizes: PartSizes;
}

/**
 * BullMQ retries the parts that fail or whose worker dies. This only adds a part again if the queue
 * no longer has it and its result has not come, as after a restart of a Redis that saves nothing.
 */
class ClusterRunner implements Runner, RunEvents {
  private readonly name = uniqueName();
  private readonly runs = new Map<number, ClusterRun>();
  private readonly watch: Watch;
  private readonly channel: Promise<JobChannel>;
  private readonly timer: NodeJS.Timeout;
  private connection: Connection | undefined;
  private runsStarted = 0;
  private jobsAdded = 0;
  private echoes = 0;
  private furthestPart = -1;
  /** What the result of a part is expected to take. Until one has come, as much as its input. */
  private resultSize: number;
  private isLooking = false;
  private failure: Error | undefined;
  private closing: Promise<void> | undefined;

  constructor(
    private readonly setup: Setup,
    host: Pick<Host, "warn">,
  ) {
    this.resultSize = setup.sizes.most;
    this.watch = new Watch(setup.address.name, host);
    this.channel = this.connect();
    this.channel.catch(this.fail);
    this.timer = setInterval(this.look, WATCH_INTERVAL);
  }

  get workers(): number {
    return this.watch.workers;
  }

  get capacity(): number {
    const affordable = Math.floor(BYTES_IN_FLIGHT / this.resultSize);
    return Math.max(Math.min(PARTS_PER_THREAD * this.watch.threads + 1, affordable), 2);
  }

  run(task: Task): PartRun {
    const run = new ClusterRun(this.runsStarted++, task, this);
    this.runs.set(run.number, run);
    if (this.failure) run.fail(this.failure);
    else if (!this.closing) this.submit(run);
    return run;
  }

  close(): Promise<void> {
    return (this.closing ??= this.withdraw());
  }

  onStarved(run: ClusterRun): void {
    if (!this.closing) this.submit(run);
  }

  onTaken({ worker, number, taken }: ClusterRun): void {
    this.tell(worker, { kind: "taken", job: this.name, run: number, count: taken });
  }

  onCancel({ number, queued, worker, isComplete }: ClusterRun): void {
    this.runs.delete(number);
    if (isComplete || !queued) return;
    void queued.added.then(() => this.attempt((channel) => channel.remove(queued.id)));
    this.tell(worker, { kind: "withdrawn", job: this.name, run: number });
  }

  private async connect(): Promise<JobChannel> {
    const { address, load } = this.setup;
    this.connection = await Connection.load(address, load, this.noteError);
    const channel = await JobChannel.open(this.connection, this.name, this.receive);
    this.watch.sawWorkers(await channel.listWorkers());
    return channel;
  }

  private submit(run: ClusterRun): void {
    const { task, number, received } = run;
    const window = Math.min(WIDEST_WINDOW, Math.ceil(BYTES_IN_FLIGHT / this.capacity));
    const order: Order = { ...this.setup.job, task, skip: received, window };
    const envelope = {
      release: release(),
      job: this.name,
      run: number,
      order: JSON.stringify(order),
    };
    // The coordinator takes parts in order, so one that goes out a second time holds up the rest.
    const isUrgent = task.index <= this.furthestPart;
    this.furthestPart = Math.max(this.furthestPart, task.index);
    const id = `${this.name}-${this.jobsAdded++}`;
    run.queued = { id, added: this.attempt((channel) => channel.add(id, envelope, isUrgent)) };
  }

  private readonly receive = (message: ToCoordinator): void => {
    this.watch.sawAnswer();
    if (message.kind === "ping") return;
    if (message.kind === "echo") {
      this.replaceLostParts(message.number);
      return;
    }
    const run = this.runs.get(message.run);
    if (message.kind === "paused") {
      run?.pause();
    } else if (message.kind === "failure") {
      run?.fail(fromReport(message.report, { file: run.task.file.name, line: 0 }));
    } else if (run) {
      run.receive(message);
      if (run.isComplete) this.learnFrom(run);
    } else if (!message.isLast) {
      this.tell(message.worker, { kind: "withdrawn", job: this.name, run: message.run });
    }
  };

  /** The estimate rises at once and sinks slowly. */
  private learnFrom({ size }: ClusterRun): void {
    this.resultSize = Math.max(size, (size + this.resultSize) / 2);
  }

  private readonly look = (): void => {
    const failure = this.connection && this.watch.look();
    if (failure) this.fail(failure);
    if (this.isLooking) return;
    this.isLooking = true;
    void this.attempt(async (channel) => {
      this.watch.sawWorkers(await channel.listWorkers());
      await this.findLostParts(channel);
    }).then(() => (this.isLooking = false));
  };

  /** The result of a part that has left the queue may be on its way, so an echo is sent after it. */
  private async findLostParts(channel: JobChannel): Promise<void> {
    const noteIfGone = async (run: ClusterRun): Promise<boolean> => {
      const { queued } = run;
      if (!queued || run.isComplete) return false;
      await queued.added;
      if (await channel.has(queued.id)) return false;
      queued.goneBefore ??= this.echoes;
      return true;
    };
    // Asking for each part would be costly, so the others are checked only if this one is gone.
    const runs = [...this.runs.values()];
    const awaited = runs.find(({ isAwaited }) => isAwaited);
    if (!awaited || !(await noteIfGone(awaited))) return;
    await Promise.all(runs.filter((run) => run !== awaited).map(noteIfGone));
    await channel.echo(this.echoes++);
  }

  private replaceLostParts(echo: number): void {
    for (const run of this.runs.values()) {
      const isLost = (run.queued?.goneBefore ?? Infinity) <= echo;
      if (isLost && !run.isComplete && !this.closing) this.submit(run);
    }
  }

  private tell(worker: string | undefined, message: ToWorker): void {
    if (worker !== undefined) void this.attempt((channel) => channel.tell(worker, message));
  }

  /** What fails during an outage is made up for when the lost parts are looked for. */
  private attempt(work: (channel: JobChannel) => Promise<void>): Promise<void> {
    return this.channel.then(work).catch(this.noteError);
  }

  private readonly noteError = (error: unknown): void => {
    this.watch.sawError(causeOf(error));
  };

  private readonly fail = (error: Error): void => {
    this.failure ??= error;
    for (const run of this.runs.values()) run.fail(error);
  };

  private async withdraw(): Promise<void> {
    clearInterval(this.timer);
    const adding = Promise.all([...this.runs.values()].map(async (run) => run.queued?.added));
    this.runs.clear();
    await this.attempt((channel) => channel.withdraw(adding));
    await this.connection?.close();
  }
}
