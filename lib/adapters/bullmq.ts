// millrace/bullmq: the same job on many machines, through a queue on Redis or Postgres.
import type { MillraceError } from "../errors/millrace-error.js";
import * as type from "../options/option-types.js";
import { checkOptions, type Given, isOptionBag, type OptionTable } from "../options/options.js";
import type { SandboxLimits } from "../options/sandbox-option.js";
import { clusterAt } from "../parallel/cluster/cluster-runner.js";
import type { Cluster } from "../parallel/cluster/cluster.js";
import { QueueWorker } from "../parallel/cluster/worker/queue-worker.js";
import { workerOptions } from "../parallel/cluster/worker/worker-options.js";

export type { Cluster };

const clusterOptions = { url: workerOptions.url } satisfies OptionTable;

const startOptions = {
  ...workerOptions,
  sandbox: {
    type: type.programValue<Pick<SandboxLimits, "steps" | "memory">>(
      "an object of limits",
      isOptionBag,
    ),
    help: "The limits of a program for each record. The defaults are a billion `steps` and 512 MB of `memory`.",
  },
  onWarning: {
    type: type.callback<(warning: MillraceError) => void>(),
    help: "Hears of refused jobs, failed parts and lost connections. Without it, they go to `process.emitWarning`.",
  },
} satisfies OptionTable;

/** The options of `cluster`. */
export type ClusterOptions = Given<typeof clusterOptions>;

/** The options of `startWorker`. */
export type ClusterWorkerOptions = Given<typeof startOptions>;

/** A worker that `startWorker` has started. */
export interface ClusterWorker {
  /** Gives its parts back to the queue, ends its threads, and disconnects. */
  close(): Promise<void>;
}

async function load(): Promise<unknown> {
  return import("bullmq");
}

/** A value for the option `on` of `parallel`. Each job connects when it starts, and disconnects at its end. */
export function cluster(options: ClusterOptions): Cluster {
  const { url } = checkOptions({ name: "cluster", options: clusterOptions }, options);
  return clusterAt(url, load);
}

/** Starts to work on the parts of jobs. The promise is kept once the queue has been reached. */
export async function startWorker(options: ClusterWorkerOptions): Promise<ClusterWorker> {
  const { sandbox, onWarning, ...rest } = checkOptions(
    { name: "startWorker", options: startOptions },
    options,
  );
  const warn = onWarning ?? process.emitWarning.bind(process);
  const worker = new QueueWorker({ ...rest, limits: sandbox, load, warn });
  await worker.start();
  return { close: () => worker.close() };
}
