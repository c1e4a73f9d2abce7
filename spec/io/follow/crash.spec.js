// Kills real daemons while their logs grow and rotate. For a long run with Debian's logrotate:
//
//   KILLS=100 SEED=7 ROTATIONS=create,copytruncate,compress,delaycompress,dateext npx mocha FILE
import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, mkdirSync, openSync, readFileSync, writeSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { expect } from "chai";
import { createRandom } from "../../../build/values/random.js";
import { ROTATIONS } from "../../support/crashing/rotations.js";
import { CLI, until, useFolder } from "../../support/streams.js";

const DAEMON = fileURLToPath(new URL("../../support/crashing/daemon.js", import.meta.url));
const KILLS = Number(process.env.KILLS ?? 5);
const SEED = Number(process.env.SEED ?? 1);
const CHECKPOINT_MS = 100;

/** Line n has the time n seconds, so a window of time is also a run of so many lines. */
const WINDOW = 100;
const LATENESS = 200;

/** The writer waits for the daemons, or on a busy machine their backlog would only grow. */
const LINES_PER_KILL = 800;
const LINES_PER_ROTATION = 400;

const running = new Set();
let isAbandoned = false;

/** Writes numbered lines to the logs, and rotates them. `allowed` gives how many there may be so far. */
async function writeLogs(paths, { rotate, pauseMs, isLossy }, random, allowed) {
  const open = () => paths.map((path) => openSync(path, "a"));
  let files = open();
  let rotating;
  let due = { lines: LINES_PER_ROTATION, time: 0 };
  const totals = { lines: 0, rotations: 0 };
  const rotateAndReopen = async () => {
    await rotate(paths);
    files.forEach((file) => closeSync(file));
    files = open();
    totals.rotations++;
    due = { lines: totals.lines + LINES_PER_ROTATION, time: performance.now() + pauseMs };
    rotating = undefined;
  };
  while (totals.lines < (KILLS + 1) * LINES_PER_KILL && !isAbandoned) {
    for (let count = 0; count < 5 && totals.lines < allowed(); count++) {
      const file = files[Math.floor(random() * files.length)];
      writeSync(file, `n=${totals.lines++},text=${"x".repeat(random() * 60)}\n`);
    }
    if (totals.lines >= due.lines && performance.now() > due.time) rotating ??= rotateAndReopen();
    if (isLossy) await rotating;
    await sleep(5);
  }
  await rotating;
  files.forEach((file) => closeSync(file));
  return totals;
}

/** Starts a daemon again and again. `wordsFor` gets the number of the run. */
class Victim {
  kills = 0;
  output = "";
  warnings = "";

  constructor(checkpoint, wordsFor) {
    Object.assign(this, { checkpoint, wordsFor });
  }

  async killRepeatedly(random) {
    for (; this.kills < KILLS && !isAbandoned; this.kills++) {
      const startedAt = performance.now();
      const child = await this.#start(({ pid }) => this.#lock().includes(`"pid":${pid},`));
      // A machine on which a daemon is slow to start is slow to run it too.
      await sleep(random() * Math.max(800, performance.now() - startedAt));
      child.kill("SIGKILL");
      expect(await child.closed, this.warnings).to.eql([null, "SIGKILL"]);
      await sleep(random() * random() * 1000);
    }
  }

  /** A daemon that has written something is ready for a SIGTERM. */
  async finish() {
    const { length } = this.output;
    const child = await this.#start(() => this.output.length > length + 1);
    child.kill("SIGTERM");
    expect(await child.closed, this.warnings).to.eql([0, null]);
  }

  async #start(isReady) {
    const child = spawn(process.execPath, this.wordsFor(this.kills));
    running.add(child);
    child.closed = once(child, "close").finally(() => running.delete(child));
    // The output of the run before may end in the middle of a line.
    this.output += "\n";
    child.stdout.on("data", (text) => (this.output += text));
    child.stderr.on("data", (text) => (this.warnings += text));
    await until(() => isReady(child) || !running.has(child));
    expect(running.has(child), this.warnings).to.equal(true);
    return child;
  }

  #lock() {
    try {
      return readFileSync(`${this.checkpoint}.lock`, "utf8");
    } catch {
      // A daemon removes the lock of the one before it, and then makes its own.
      return "";
    }
  }
}

/** For each run, its deliveries of lines that a later run delivered again. */
function repeatsIn(deliveries) {
  const latest = new Map();
  const repeats = new Map();
  for (const delivery of deliveries) {
    const before = latest.get(delivery.n);
    latest.set(delivery.n, delivery);
    if (!before) continue;
    expect(before.run, `line ${delivery.n} came twice in one run`).to.be.below(delivery.run);
    if (!repeats.has(before.run)) repeats.set(before.run, []);
    repeats.get(before.run).push(before);
  }
  return [...repeats.values()];
}

describe("a daemon that is killed", () => {
  beforeEach(() => (isAbandoned = false));
  afterEach(() => {
    isAbandoned = true;
    for (const child of running) child.kill("SIGKILL");
  });
  const path = useFolder();

  for (const mode of (process.env.ROTATIONS ?? "builtIn").split(",")) {
    it(`loses no line and gives every window whole (rotation: ${mode})`, async function () {
      this.timeout(60_000 + KILLS * 20_000);
      mkdirSync(path("logs"), { mode: 0o755 });
      const logs = ["a", "b", "c"].map((name) => path(`logs/${name}.log`));
      // This glob matches the rotated files too.
      const glob = path("logs/*.log*");
      const lines = new Victim(path("lines.json"), (run) =>
        [DAEMON, glob, path("lines.json"), path("lines"), run, CHECKPOINT_MS].map(String),
      );
      const flags = `--ojsonl --follow --follow-interval 10 --checkpoint-every ${CHECKPOINT_MS}`;
      const verb = `windowed --every ${WINDOW}s --lateness ${LATENESS}s --time-field n`;
      const windows = new Victim(path("windows.json"), () => [
        ...[CLI, ...flags.split(" "), "--checkpoint", path("windows.json")],
        ...[...verb.split(" "), "stats1 -a min,count,sum -f n", glob],
      ]);

      const allowed = () => (Math.min(lines.kills, windows.kills) + 1) * LINES_PER_KILL;
      const [written] = await Promise.all([
        writeLogs(logs, ROTATIONS[mode], createRandom(SEED), allowed),
        lines.killRepeatedly(createRandom(SEED + 1)),
        windows.killRepeatedly(createRandom(SEED + 2)),
      ]);
      await Promise.all([lines.finish(), windows.finish()]);

      const deliveries = [...readFileSync(path("lines"), "utf8").matchAll(/^(.*);$/gm)].map(
        ([, text]) => {
          const [n, run, tick, time] = text.split(" ").map(Number);
          return { n, run, tick, time };
        },
      );
      const delivered = new Set(deliveries.map(({ n }) => n));
      const numbers = Array.from({ length: written.lines }, (_, n) => n);
      expect(numbers.filter((n) => !delivered.has(n)).join(), lines.warnings).to.equal("");
      const repeats = repeatsIn(deliveries);
      // One interval touches two ticks, and on a busy machine its checkpoint is saved in a third.
      // The exact bound is in repeats.spec.js, where no clock runs.
      for (const ofRun of repeats) {
        expect(new Set(ofRun.map(({ tick }) => tick)).size).to.be.at.most(3);
      }

      const results = [...windows.output.matchAll(/^\{.*\}$/gm)].map(([text]) => {
        const { n_min, n_count, n_sum } = JSON.parse(text);
        return `${n_min} ${n_count} ${n_sum}`;
      });
      const expected = numbers
        .filter((n) => n % WINDOW === 0)
        .map((first) => {
          const count = Math.min(WINDOW, written.lines - first);
          return `${first} ${count} ${count * first + (count * (count - 1)) / 2}`;
        });
      expect([...new Set(results)], windows.warnings).to.eql(expected);

      const warnings = (lines.warnings + windows.warnings).match(/^.*warning: .*$/gim) ?? [];
      const truncates = mode === "builtIn" || mode === "copytruncate";
      expect(warnings.filter((text) => !(truncates && text.includes("truncated")))).to.eql([]);

      if (!process.env.KILLS) return;
      const spans = repeats.map((ofRun) => ofRun.map(({ time }) => time).sort((a, b) => a - b));
      console.log(mode, {
        ...written,
        repeatedLines: deliveries.length - delivered.size,
        longestRepeatMs: Math.max(0, ...spans.map((times) => times.at(-1) - times[0])),
        windows: expected.length,
        repeatedWindows: results.length - expected.length,
      });
    });
  }
});
