// What the coordinator of one job does on the queue.
import { setTimeout as sleep } from "node:timers/promises";
import type * as BullMQ from "bullmq";
import { type Connection, within } from "./connection.js";
import {
  ALL_WORKERS,
  type Envelope,
  threadsOfWorker,
  type ToCoordinator,
  topicOfJob,
  topicOfWorker,
  type ToWorker,
} from "./messages.js";

/** Results and failures come by the relay, so the queue keeps nothing of a job that is over. */
const JOB_OPTIONS: BullMQ.JobsOptions = {
  attempts: 4,
  backoff: { type: "exponential", delay: 500 },
  removeOnComplete: true,
  removeOnFail: true,
};

/** How long the end of a job waits for workers to let go of its parts. A dead one never does. */
const WITHDRAWAL_TIME = 3000;
const WITHDRAWAL_INTERVAL = 20;

export class JobChannel {
  private constructor(
    private readonly job: string,
    private readonly queue: BullMQ.Queue<Envelope>,
    private readonly relay: BullMQ.Relay,
    private readonly subscription: BullMQ.RelaySubscription,
  ) {}

  static async open(
    connection: Connection,
    job: string,
    onMessage: (message: ToCoordinator) => void,
  ): Promise<JobChannel> {
    const [queue, relay] = await Promise.all([
      connection.openQueue(),
      connection.openRelay("coordinator"),
    ]);
    const subscription = await relay.subscribe<ToCoordinator>(topicOfJob(job), ({ data }) => {
      onMessage(data);
    });
    return new JobChannel(job, queue, relay, subscription);
  }

  /** `id` must start with the job's name. An urgent part goes to the front of the queue. */
  async add(id: string, envelope: Envelope, isUrgent: boolean): Promise<void> {
    await this.queue.add("part", envelope, { ...JOB_OPTIONS, jobId: id, lifo: isUrgent });
  }

  async has(id: string): Promise<boolean> {
    return (await this.queue.getJobState(id)) !== "unknown";
  }

  /** Sends the coordinator a message of its own. */
  async echo(number: number): Promise<void> {
    await this.relay.publish(topicOfJob(this.job), {
      kind: "echo",
      number,
    } satisfies ToCoordinator);
  }

  /** BullMQ does not remove a part that a worker has. */
  async remove(id: string): Promise<void> {
    await this.queue.remove(id);
  }

  async tell(worker: string, message: ToWorker): Promise<void> {
    await this.relay.publish(topicOfWorker(worker), message);
  }

  /** The number of threads of each live worker. */
  async listWorkers(): Promise<number[]> {
    const nodes = await this.relay.getNodes();
    return nodes
      .filter(({ lastHeartbeat }) => lastHeartbeat !== undefined)
      .map(({ info }) => threadsOfWorker(info.name))
      .filter((threads) => threads > 0);
  }

  /** Takes back all parts, once those that are being added are there. */
  async withdraw(adding: Promise<unknown>): Promise<void> {
    const deadline = Date.now() + WITHDRAWAL_TIME;
    const work = async (): Promise<void> => {
      // From here on, a worker that takes one of the parts finds nobody listening, and drops it.
      await Promise.all([this.subscription.unsubscribe(), adding]);
      await this.relay.publish(ALL_WORKERS, { kind: "ended", job: this.job } satisfies ToWorker);
      while ((await this.removeAll()) > 0 && Date.now() < deadline) {
        await sleep(WITHDRAWAL_INTERVAL);
      }
    };
    await within(WITHDRAWAL_TIME, work());
  }

  /** Gives the number of parts that it found. */
  private async removeAll(): Promise<number> {
    const ids = await this.queue.getRanges(["waiting", "delayed", "active"], 0, -1);
    const own = ids.filter((id) => id.startsWith(this.job));
    await Promise.all(own.map((id) => this.remove(id)));
    return own.length;
  }
}
