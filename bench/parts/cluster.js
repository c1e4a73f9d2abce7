// A cluster on one machine: against threads, what a part costs each side, and what follows from
// that for many machines. It needs Linux, for the CPU time of running processes, and redis-server.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Redis } from "ioredis";
import { Command } from "../../spec/parallel/cluster/support/commands.js";
import { startQueue } from "../../spec/parallel/cluster/support/queue-servers.js";
import { dataFolder, GIGABYTE_SCALE } from "../data.js";
import { MILLRACE, table } from "../measure.js";

const INPUT = "orders.csv";
const TARGET = 1.3;
const LONGEST_DELAY = 20;
const OUTAGE = 2;
const WORKER_COUNTS = [10, 100, 1000];
const EMPTY_PARTS = 1000;

const words = (text) => text.split(" ");
const SUMS = words("stats1 -a count,sum,mean -f quantity -g color,shape");
const PUT = ["put", "$y = $k + $quantity / $rate"];

/** The target is for the jobs that a cluster is meant for, where little goes through the queue. */
const JOBS = {
  "sums of 18 groups": { words: SUMS, hasTarget: true },
  "`filter` that keeps 0.1%": { words: ["filter", "$quantity > 99.9"], hasTarget: true },
  "`put` to `--output-dir`": { words: ["--output-dir", "parts", ...PUT], hasTarget: true },
  "sums of 50,000 groups": { words: words("stats1 -a count,sum -f quantity -g index") },
  percentiles: { words: words("stats1 -a sum,p50 -f quantity -g shape") },
  "`put` to standard output": { words: PUT },
  "`sort`": { words: words("sort -nr quantity") },
};

export async function cluster({ records, runs }) {
  const cwd = dataFolder(GIGABYTE_SCALE * records, [INPUT]);
  const bytes = statSync(join(cwd, INPUT)).size;
  console.log(`The input has ${(bytes / 1e9).toFixed(2)} GB.`);
  const costs = new Map();
  const delays = [];

  console.log("\nMeasured: two workers of one thread each, against `--threads 2`.\n");
  const row = table("Job", "Queue", "Threads", "Cluster", "Ratio", "At most");
  for (const kind of ["redis", "postgres"]) {
    const bench = await Bench.start(kind, cwd);
    try {
      const jobs = Object.entries(JOBS).slice(0, kind === "redis" ? undefined : 1);
      for (const [name, { words, hasTarget }] of jobs) {
        const { threads, onCluster } = await bench.race(words, hasTarget ? runs : 1);
        const ratio = onCluster.seconds / threads.seconds;
        const times = [threads, onCluster].map(({ seconds }) => `${seconds.toFixed(2)} s`);
        const fault =
          (threads.digest !== onCluster.digest && "other output") ||
          (hasTarget && ratio > TARGET && "too slow");
        row([name, kind, ...times, `${ratio.toFixed(2)}x`, hasTarget ? `${TARGET}x` : ""], fault);
        if (kind === "redis") costs.set(name, onCluster);
      }
      costs.set(`next to no work, on ${kind}`, await bench.emptyParts());
      delays.push([kind, await bench.delays()]);
    } finally {
      await bench.stop();
    }
  }
  printCosts(costs);
  printDelays(delays);
  printScaling(costs, bytes);
}

function printCosts(costs) {
  console.log("\nMeasured: the CPU time of a part, without that of starting up.\n");
  const row = table("Job", "Parts", "Worker", "Coordinator", "Queue");
  for (const [name, { parts, worker, coordinator, queue }] of costs) {
    const each = [worker, coordinator, queue].map((cpu) => ((1000 * cpu) / parts).toFixed(1));
    row([name, parts, ...each.map((milliseconds) => `${milliseconds} ms`)]);
  }
}

function printDelays(delays) {
  console.log("\nMeasured: how much longer a fault makes a job.\n");
  const row = table("Queue", "A worker is killed", `The queue is down for ${OUTAGE} s`);
  for (const [kind, seconds] of delays) {
    const fault = Math.max(...seconds) > LONGEST_DELAY && `over ${LONGEST_DELAY} s`;
    row([kind, ...seconds.map((delay) => `${delay.toFixed(1)} s`)], fault);
  }
}

/** Workers, coordinator and queue work at the same time, so the slowest of them sets the pace. */
function printScaling(costs, bytes) {
  console.log("\nCalculated: the speed-up over one worker, for workers of one thread, on Redis.\n");
  const counts = WORKER_COUNTS.map((count) => `${count.toLocaleString("en")} workers`);
  const row = table("Job", ...counts, "Ceiling", "Input at the ceiling", "Set by");
  for (const name of Object.keys(JOBS)) {
    const { worker, coordinator, queue } = costs.get(name);
    const serial = Math.max(coordinator, queue);
    const speedups = [...WORKER_COUNTS, Infinity].map((count) => Math.min(count, worker / serial));
    const cells = speedups.map((speedup) => `${speedup.toFixed(speedup < 10 ? 1 : 0)}x`);
    const rate = `${(bytes / 1e9 / serial).toFixed(2)} GB/s`;
    row([name, ...cells, rate, coordinator >= queue ? "coordinator" : "queue"]);
  }
}

/** A queue with two workers. */
class Bench {
  workers = [];

  static async start(kind, cwd) {
    const bench = Object.assign(new Bench(), { cwd, queue: await startQueue(kind) });
    bench.flags = ["--cluster", bench.queue.url];
    try {
      await Promise.all([bench.addWorker(), bench.addWorker()]);
      const nothing = [...bench.flags, "count", join(dataFolder(10, [INPUT]), INPUT)];
      // The first job also sets up the queue.
      await bench.run(nothing);
      bench.startup = await bench.run(nothing);
    } catch (error) {
      await bench.stop();
      throw error;
    }
    return bench;
  }

  async addWorker() {
    const root = join(this.cwd, "..");
    const worker = new Command(["worker", ...this.flags, "--root", root, "--threads", "1"]);
    this.workers.push(worker);
    await worker.says("ready");
  }

  async stop() {
    await Promise.all(this.workers.map((worker) => worker.end("SIGTERM")));
    await this.queue.stop();
  }

  /** Runs both in turns, and gives the best run of each. */
  async race(words, runs) {
    const [threads, onCluster] = [[], []];
    for (let turn = 0; turn < runs; turn++) {
      threads.push(await this.run(["--threads", "2", ...words, INPUT]));
      onCluster.push(await this.run([...this.flags, ...words, INPUT]));
    }
    const best = (results) => results.sort((a, b) => a.seconds - b.seconds)[0];
    return { threads: best(threads), onCluster: this.withoutStartup(best(onCluster)) };
  }

  /** Parts of a few records show what a part costs by itself. */
  async emptyParts() {
    const path = join(dataFolder(10 * EMPTY_PARTS, [INPUT]), INPUT);
    const partSize = Math.ceil(statSync(path).size / EMPTY_PARTS);
    const result = await this.run([...this.flags, "--part-size", partSize, "count", path]);
    return { ...this.withoutStartup(result), parts: EMPTY_PARTS };
  }

  /** Each fault strikes when the job is about half done. */
  async delays() {
    const run = () => this.run([...this.flags, ...SUMS, INPUT]);
    const calm = await run();
    const killWorker = () => Promise.all([this.workers.shift().end("SIGKILL"), this.addWorker()]);
    const crashQueue = async () => {
      await this.queue.crash();
      await sleep(1000 * OUTAGE);
      await this.queue.start();
    };
    const delays = [];
    for (const fault of [killWorker, crashQueue]) {
      const midway = this.workerSeconds() + calm.worker / 2;
      const running = run();
      const ended = Promise.allSettled([running]);
      while (this.workerSeconds() < midway) if (await Promise.race([ended, sleep(20)])) break;
      await fault();
      const { seconds, digest } = await running;
      if (digest !== calm.digest) throw new Error(`${fault.name} changed the output`);
      delays.push(seconds - calm.seconds);
    }
    return delays;
  }

  withoutStartup(result) {
    const sides = ["worker", "coordinator", "queue"];
    const net = sides.map((side) => [side, Math.max(result[side] - this.startup[side], TICK)]);
    return { ...result, ...Object.fromEntries(net) };
  }

  /** Gives the seconds by the wall clock, the CPU seconds of each side, and a digest of the output. */
  async run(words) {
    const { cwd } = this;
    const before = await this.counters();
    const output = openSync(join(cwd, "output"), "w");
    const start = performance.now();
    const child = spawn("/usr/bin/time", ["-f", "%U %S", ...MILLRACE, "--csv", ...words], {
      cwd,
      env: { ...process.env, MLRRC: "__none__" },
      stdio: ["ignore", output, "pipe"],
    });
    const [stderr, [status]] = await Promise.all([child.stderr.toArray(), once(child, "exit")]);
    const seconds = (performance.now() - start) / 1000;
    closeSync(output);
    const report = Buffer.concat(stderr).toString().trim();
    if (status !== 0) throw new Error(`${words.slice(2).join(" ")} failed: ${report}`);
    const [user, system] = report.split("\n").at(-1).split(" ").map(Number);
    // The workers start threads for the next job.
    await sleep(500);
    const after = await this.counters();
    const used = Object.keys(after).map((name) => [name, after[name] - before[name]]);
    return {
      seconds,
      coordinator: user + system,
      ...Object.fromEntries(used),
      digest: takeOutput(cwd),
    };
  }

  workerSeconds() {
    return this.workers.reduce((sum, { child }) => sum + cpuSecondsOf(child.pid), 0);
  }

  async counters() {
    const worker = this.workerSeconds();
    return { worker, queue: cpuSecondsOf(this.queue.pid), parts: await this.partsSoFar() };
  }

  /** BullMQ counts its jobs in this key. */
  async partsSoFar() {
    if (this.queue.kind !== "redis") return 0;
    // It connects again by itself if a fault has taken the queue down.
    const redis = new Redis(this.queue.url).on("error", () => undefined);
    const count = await redis.get("bull:millrace:id");
    redis.disconnect();
    return Number(count);
  }
}

/** Linux counts CPU time in these. */
const TICK = 0.01;

/** With that of its children, since Postgres has a process for each connection. */
function cpuSecondsOf(pid) {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, "utf8")
      .replace(/^.*\) /, "")
      .split(" ");
    const own = fields.slice(11, 15).reduce((sum, ticks) => sum + ticks * TICK, 0);
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").match(/\d+/g) ?? [];
    return children.reduce((sum, child) => sum + cpuSecondsOf(child), own);
  } catch (error) {
    if (error.code === "ENOENT" || error.code === "ESRCH") return 0;
    throw error;
  }
}

/** Gives a digest of standard output and of the output folder, and removes both. */
function takeOutput(cwd) {
  const script = "cat output parts/* 2>/dev/null | cksum";
  const digest = execFileSync("sh", ["-c", script], { cwd, encoding: "utf8" });
  for (const name of ["output", "parts"]) rmSync(join(cwd, name), { recursive: true, force: true });
  return digest;
}
