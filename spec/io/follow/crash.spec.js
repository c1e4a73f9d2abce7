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
import { CLI, useFolder } from "../../support/streams.js";

const DAEMON = fileURLToPath(new URL("../../support/crashing/daemon.js", import.meta.url));
const KILLS = Number(process.env.KILLS ?? 5);
const SEED = Number(process.env.SEED ?? 1);
const CHECKPOINT_MS = 100;

/** Line n has the time n seconds, so a window of time is also a run of so many lines. */
const WINDOW = 100;
const LATENESS = 200;

/** Writes numbered lines to the logs, and rotates them, until it is told to stop. */
async function writeLogs(paths, { rotate, everyMs, isLossy }, random, shouldStop) {
  const open = () => paths.map((path) => openSync(path, "a"));
  let files = open();
  let rotating;
  let rotateAt = performance.now() + everyMs;
  const totals = { lines: 0, rotations: 0 };
  const rotateAndReopen = async () => {
    await rotate(paths);
    files.forEach((file) => closeSync(file));
    files = open();
    totals.rotations++;
    rotateAt = performance.now() + everyMs;
    rotating = undefined;
  };
  while (!shouldStop()) {
    for (let count = 0; count < 5; count++) {
      const file = files[Math.floor(random() * files.length)];
      writeSync(file, `n=${totals.lines++},text=${"x".repeat(random() * 60)}\n`);
    }
    if (performance.now() > rotateAt) rotating ??= rotateAndReopen();
    if (isLossy) await rotating;
    await sleep(5);
  }
  await rotating;
  files.forEach((file) => closeSync(file));
  return totals;
}

const running = new Set();

/** Starts a daemon again and again. `wordsFor` gets the number of the run. */
class Victim {
  warnings = "";
  #runs = 0;

  constructor(wordsFor, output) {
    Object.assign(this, { wordsFor, output });
  }

  /** Resolves to the process once it has written something, and so can take a SIGTERM. */
  async start() {
    const child = spawn(process.execPath, this.wordsFor(this.#runs++));
    running.add(child);
    child.closed = once(child, "close").finally(() => running.delete(child));
    child.stderr.on("data", (text) => (this.warnings += text));
    // The output of a run may end in the middle of a line.
    this.output?.push("\n");
    child.stdout.on("data", (text) => this.output?.push(text));
    const failed = child.closed.then(([status]) => `it ended with ${status}: ${this.warnings}`);
    const outcome = await Promise.race([once(child.stdout, "data"), failed]);
    if (typeof outcome === "string") throw new Error(outcome);
    return child;
  }

  async killRepeatedly(random) {
    for (let kill = 0; kill < KILLS; kill++) {
      const child = await this.start();
      await sleep(random() * 800);
      child.kill("SIGKILL");
      expect(await child.closed, this.warnings).to.eql([null, "SIGKILL"]);
      await sleep(random() * random() * 1000);
    }
  }

  async finish() {
    const child = await this.start();
    child.kill("SIGTERM");
    expect(await child.closed, this.warnings).to.eql([0, null]);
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
  let isOver;
  beforeEach(() => (isOver = false));
  afterEach(() => {
    isOver = true;
    for (const child of running) child.kill("SIGTERM");
  });
  const path = useFolder();

  for (const mode of (process.env.ROTATIONS ?? "builtIn").split(",")) {
    it(`loses no line and gives every window whole (rotation: ${mode})`, async function () {
      this.timeout(60_000 + KILLS * 20_000);
      mkdirSync(path("logs"), { mode: 0o755 });
      const logs = ["a", "b", "c"].map((name) => path(`logs/${name}.log`));
      // This glob matches the rotated files too.
      const glob = path("logs/*.log*");
      const lines = new Victim((run) =>
        [DAEMON, glob, path("lines.json"), path("lines"), run, CHECKPOINT_MS].map(String),
      );
      const windowOutput = [];
      const flags = `--ojsonl --follow --follow-interval 10 --checkpoint-every ${CHECKPOINT_MS}`;
      const verb = `windowed --every ${WINDOW}s --lateness ${LATENESS}s --time-field n`;
      const windows = new Victim(
        () => [
          ...[CLI, ...flags.split(" "), "--checkpoint", path("windows.json")],
          ...[...verb.split(" "), "stats1 -a min,count,sum -f n", glob],
        ],
        windowOutput,
      );

      const writing = writeLogs(logs, ROTATIONS[mode], createRandom(SEED), () => isOver);
      const killing = [lines, windows].map((victim, index) =>
        victim.killRepeatedly(createRandom(SEED + index + 1)),
      );
      await Promise.allSettled(killing);
      isOver = true;
      const [written] = await Promise.all([writing, ...killing]);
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
      for (const ofRun of repeats) {
        expect(new Set(ofRun.map(({ tick }) => tick)).size).to.be.at.most(3);
      }

      const results = [...windowOutput.join("").matchAll(/^\{.*\}$/gm)].map(([text]) => {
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
