// What a worker keeps for a job that it has had parts of.
import { setTimeout as sleep } from "node:timers/promises";
import type * as BullMQ from "bullmq";
import type { Plan } from "../../plan.js";
import { type Order, type ToCoordinator, topicOfJob, type ToWorker } from "../messages.js";
import { Delivery } from "./delivery.js";
import { JobThreads } from "./job-threads.js";
import type { SpareThreads } from "./part-threads.js";

/** How often it asks whether the coordinator is alive. A job that was idle in between is closed. */
const PING_INTERVAL = 5000;

const RESEND_DELAY = 500;
const MOST_SENDS = 40;

interface Surroundings {
  readonly relay: BullMQ.Relay;
  readonly spares: SpareThreads;
  readonly onClose: () => void;
}

export class OpenJob {
  private readonly threads: JobThreads;
  private readonly deliveries = new Set<Delivery>();
  private readonly timer: NodeJS.Timeout;
  private wasUsed = true;
  private firstPing: Promise<void> | undefined;
  private closing: Promise<void> | undefined;

  constructor(
    private readonly name: string,
    plan: Plan,
    private readonly surroundings: Surroundings,
  ) {
    this.threads = new JobThreads(surroundings.spares, plan);
    this.timer = setInterval(this.check, PING_INTERVAL);
  }

  /** Does a part, unless it is withdrawn or the job is closed meanwhile. */
  async work(order: Order, run: number, isLast: boolean): Promise<void> {
    const worker = this.surroundings.relay.nodeId;
    const delivery = new Delivery({ order, run, worker, isLast, send: this.send });
    this.deliveries.add(delivery);
    try {
      // The parts of a dead coordinator are dropped without being worked on.
      await (this.firstPing ??= this.ping());
      await delivery.deliver(this.threads.segmentsOf(order.task, delivery.signal));
    } catch (error) {
      if (!delivery.signal.aborted) throw error;
    } finally {
      this.deliveries.delete(delivery);
      this.wasUsed = true;
    }
  }

  receive(message: ToWorker): void {
    if (message.kind === "ended") {
      void this.close();
      return;
    }
    for (const delivery of this.deliveries) {
      if (delivery.run !== message.run) continue;
      if (message.kind === "taken") delivery.noteTaken(message.count);
      else delivery.stop();
    }
  }

  close(): Promise<void> {
    if (this.closing) return this.closing;
    clearInterval(this.timer);
    this.surroundings.onClose();
    for (const delivery of this.deliveries) delivery.stop();
    return (this.closing = this.threads.close());
  }

  private readonly check = (): void => {
    if (this.deliveries.size > 0) void this.ping();
    else if (!this.wasUsed) void this.close();
    this.wasUsed = false;
  };

  private ping(): Promise<void> {
    return this.publish({ kind: "ping" }).catch(() => undefined);
  }

  /** A short outage of the queue should not use up the attempts of a part. */
  private readonly send = async (message: ToCoordinator): Promise<void> => {
    for (let sends = 1; !this.closing; sends++) {
      try {
        await this.publish(message);
        return;
      } catch (error) {
        if (sends === MOST_SENDS || (error as Error).name === "RelayError") throw error;
        await sleep(RESEND_DELAY);
      }
    }
  };

  private async publish(message: ToCoordinator): Promise<void> {
    const { nodes } = await this.surroundings.relay.publish(topicOfJob(this.name), message);
    if (nodes === 0) void this.close();
  }
}
