// --cluster, and the command `millrace worker`.
import type { CommandLine } from "../../command/command-line.js";
import { require } from "../../packages.js";
import { clusterAt } from "../../parallel/cluster/cluster-runner.js";
import { QueueWorker } from "../../parallel/cluster/worker/queue-worker.js";
import { workerOptions } from "../../parallel/cluster/worker/worker-options.js";
import type { SplitOptions } from "../../parallel/source.js";
import { reportWarning } from "../report.js";
import { readToolFlags } from "../tool.js";
import { tuneForBusyCores } from "./busy-cores.js";
import { onFirstSignal } from "./signals.js";
import type { Tool } from "../tool.js";

const workerTool: Tool<typeof workerOptions> = {
  name: "worker",
  summary:
    "Works on the parts of the jobs that are started with --cluster, until Ctrl-C or SIGTERM. Start one on each machine.",
  example: "worker --cluster redis://queue:6379 --root /data",
  operands: "",
  options: workerOptions,
};

function load(): unknown {
  return require("bullmq");
}

export function splitOptionsOf({ job }: CommandLine): SplitOptions {
  return { ...job, on: job.cluster === undefined ? undefined : clusterAt(job.cluster, load) };
}

export async function runWorker(words: readonly string[]): Promise<void> {
  const options = readToolFlags(workerTool, words);
  const worker = new QueueWorker({ ...options, load, warn: reportWarning });
  await worker.start();
  // Threads load more slowly from here on, but a worker starts them while it is idle.
  tuneForBusyCores();
  const stopped = new Promise((resolve) => onFirstSignal(resolve));
  const threads = worker.threads === 1 ? "1 thread" : `${worker.threads} threads`;
  process.stderr.write(`millrace: the worker is ready on ${worker.name}, with ${threads}\n`);
  await stopped;
  await worker.close();
}
