// Chooses where a job runs: on a cluster, on threads, or on the calling thread alone.
import type { FileToRead } from "../formats/read-files.js";
import type { Settings } from "../stream/settings.js";
import type { Host, Step } from "../stream/step.js";
import { clusterJob } from "./cluster/cluster-job.js";
import type { RunnableCluster } from "./cluster/cluster.js";
import { splitJob, type ThreadedOptions } from "./split-job.js";
import { notOnCluster, SplitSource } from "./split-source.js";

export type SplitOptions = ThreadedOptions & { readonly on: RunnableCluster | undefined };

export interface PlannedSource {
  /** The leading steps, which the source runs itself. */
  readonly moved: readonly Step[];
  /** Gives nothing if the files are to be read in the ordinary way. */
  readonly open: (host: Host) => SplitSource | undefined;
}

export function planSource(
  files: readonly FileToRead[],
  steps: readonly Step[],
  options: SplitOptions,
  settings: Settings,
): PlannedSource {
  const { on } = options;
  const remote = on && clusterJob(files, steps, { ...options, on }, settings);
  const job = typeof remote === "object" ? remote : splitJob(files, steps, options, settings);
  return {
    moved: job?.division.split ?? [],
    open(host) {
      if (typeof remote === "string") {
        // The stream is still being made, so nobody listens to it yet.
        process.nextTick(() => {
          host.warn(notOnCluster(remote));
        });
      }
      return job && new SplitSource(job, host);
    },
  };
}
