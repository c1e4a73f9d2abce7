// What the rest of millrace knows of a cluster. It loads none of the code that talks to a queue.
import type { Host } from "../../stream/step.js";
import type { PartSizes } from "../part-sizes.js";
import type { Plan } from "../plan.js";
import type { Runner, SharedFile } from "../task.js";

/** What all the parts of one job have in common. */
export interface SharedJob {
  readonly plan: Plan;
  /** The files that verbs read, such as the left file of `join`. */
  readonly verbFiles: readonly SharedFile[];
  /** The time zone of the coordinator's system. */
  readonly systemZone: string;
}

/** Workers on other machines, as `cluster` from `millrace/bullmq` gives them. */
export interface Cluster {
  /** The URL of the queue, without its credentials. */
  readonly queue: string;
}

/** What a `Cluster` really is. Programs do not see this, so it may change. */
export interface RunnableCluster extends Cluster {
  openRunner(job: SharedJob, sizes: PartSizes, host: Pick<Host, "warn">): Runner;
}

export function isRunnable(value: unknown): value is RunnableCluster {
  return typeof (Object(value) as Partial<RunnableCluster>).openRunner === "function";
}
