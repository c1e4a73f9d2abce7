// What happens when the input is ten times as large, or extreme.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { dataFolder } from "../data.js";
import {
  cost,
  job,
  MAX_EXTRA_MEGABYTES,
  measure,
  MILLRACE,
  race,
  table,
  times,
} from "../measure.js";
import { JOBS } from "./command.js";

const MAX_SLOWDOWN = 12;

export function growth({ records }) {
  const row = table("Job", `${records} records`, `${10 * records} records`, "Time");
  for (const [name, { words, holdsAll }] of Object.entries(JOBS)) {
    if (holdsAll) continue;
    const [small, large] = [records, 10 * records].map((count) =>
      measure([...MILLRACE, ...words], { cwd: dataFolder(count, words) }),
    );
    const ratio = large.seconds / small.seconds;
    const fault =
      (ratio > MAX_SLOWDOWN && "too slow") ||
      (large.megabytes > small.megabytes + MAX_EXTRA_MEGABYTES && "memory grows");
    row([name, cost(small), cost(large), times(ratio)], fault);
  }
}

export function spill({ records }) {
  const { words } = JOBS["csv-sort"];
  const cwd = dataFolder(10 * records, words);
  const output = join(cwd, "output");
  const row = table(`csv-sort of ${10 * records} records`, "Cost", "At most");
  const digests = new Set();
  for (const [flags, megabytes] of [[[]], [["--memory-limit", "256M"], 600]]) {
    const result = measure([...MILLRACE, ...flags, ...words], { cwd, output });
    digests.add(execFileSync("cksum", [output], { encoding: "utf8" }));
    const fault =
      (digests.size > 1 && "output differs") || (result.megabytes > megabytes && "too large");
    row(
      [flags.join(" ") || "no flag", cost(result), megabytes ? `${megabytes} MB` : "the heap"],
      fault,
    );
  }
}

export function daemon({ records }) {
  const output = join(dataFolder(records, []), "output");
  const [node, ...words] = job("daemon.js", 10 * records);
  const result = measure([node, "--expose-gc", ...words], { output });
  const heaps = readFileSync(output, "utf8").trim().split("\n").map(Number);
  const row = table("Log lines", "Cost", "Live heap after each fifth, MB");
  // The memo of shapes fills and empties, so the heap swings; a leak would lift its low points.
  const grows = Math.min(...heaps.slice(-2)) > Math.max(...heaps.slice(0, 2)) + 10;
  row(
    [10 * records, cost(result), heaps.map((heap) => heap.toFixed(0)).join(", ")],
    grows && "memory grows",
  );
}

const EXTREMES = {
  "CSV field, in bytes": 10_000_000,
  "JSON field, in bytes": 10_000_000,
  columns: 50_000,
  "records with different keys": 1_000_000,
};

export function extremes({ runs }) {
  const row = table("Input, in chunks of 1 KiB", "Size", "A tenth of it", "All of it", "Time");
  for (const [kind, size] of Object.entries(EXTREMES)) {
    const [small, large] = race(
      [size / 10, size].map((part) => job("extremes.js", kind, part)),
      { runs },
    );
    const ratio = large.seconds / small.seconds;
    row([kind, size, cost(small), cost(large), times(ratio)], ratio > MAX_SLOWDOWN && "too slow");
  }
}
