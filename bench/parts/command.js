// The command against Miller 6.6, after checking that their outputs agree.
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { writeChart } from "../chart.js";
import { dataFolder } from "../data.js";
import { cost, measure, MILLER, MILLRACE, race, table, times } from "../measure.js";

/** Each job's words, the speed-up over Miller to reach, and the megabytes to stay under. */
export const JOBS = {
  "csv-cat": { speedup: 3.5, words: ["--csv", "cat", "orders.csv"] },
  "csv-quoted": { speedup: 2.7, words: "--csv cut -o -f name,k quoted.csv".split(" ") },
  "csv-stats": {
    speedup: 4.5,
    words: "--csv stats1 -a min,mean,max -f quantity,rate -g color,shape orders.csv".split(" "),
  },
  "csv-put": {
    speedup: 3,
    words: [
      "--csv",
      "put",
      "$both = $color . $shape; $y = $k + $index ** 3 + log10($quantity / $rate)",
      "orders.csv",
    ],
  },
  "csv-dsl-sums": {
    speedup: 3,
    words: [
      "--csv",
      "put",
      "-q",
      '@sum[$color][$shape] += $quantity; end { emit @sum, "color", "shape" }',
      "orders.csv",
    ],
  },
  "csv-chain": {
    speedup: 3.2,
    words:
      "--csv filter $quantity>20 then rename k,id then cut -x -f flag then reorder -f id orders.csv".split(
        " ",
      ),
  },
  "csv-sort": {
    speedup: 8,
    megabytes: 600,
    holdsAll: true,
    words: "--csv sort -f shape -nr quantity -nf k orders.csv".split(" "),
  },
  "csv-join": {
    speedup: 4,
    megabytes: 300,
    words: "--csv join -j index -f customers.csv orders.csv".split(" "),
  },
  "csv-to-json": { speedup: 4.5, words: ["--icsv", "--ojson", "cat", "orders.csv"] },
  "dkvp-cat": { speedup: 3.5, words: ["cat", "orders.dkvp"] },
  "json-to-csv": { speedup: 15, words: ["--ijson", "--ocsv", "cat", "orders.json"] },
  "jsonl-filter": {
    speedup: 14,
    words: ["--jsonl", "filter", '$status >= 500 && $req["method"] == "GET"', "log.jsonl"],
  },
};

export function command({ records, runs, chart }) {
  const row = table("Job", "Miller", "millrace", "Speed-up", "Target");
  const bars = [];
  for (const [name, { words, speedup, megabytes = 250 }] of Object.entries(JOBS)) {
    const cwd = dataFolder(records, words);
    const commands = [MILLER, MILLRACE].map((program) => [...program, ...words]);
    const agree = outputsAgree(commands, cwd);
    const [miller, ours] = race(commands, { cwd, runs });
    const ratio = miller.seconds / ours.seconds;
    const fault =
      (!agree && "output differs") ||
      (ratio < speedup && "too slow") ||
      (ours.megabytes > megabytes && `over ${megabytes} MB`);
    row([name, cost(miller), cost(ours), times(ratio), times(speedup)], fault);
    bars.push({ name, ratio });
  }
  if (chart) writeChart(chart, bars);
}

export function startup({ runs }) {
  const commands = [
    [process.execPath, "-e", "0"],
    [...MILLRACE, "-n", "put", "end {}"],
  ];
  const [node, ours] = race(commands, { runs: 10 * runs }).map(({ seconds }) => seconds * 1000);
  const row = table("`node -e 0`", "`millrace -n put 'end {}'`", "Ratio", "At most");
  row(
    [`${node.toFixed(0)} ms`, `${ours.toFixed(0)} ms`, times(ours / node), times(2)],
    ours > 2 * node && "too slow",
  );
}

function outputsAgree(commands, cwd) {
  const output = join(cwd, "output");
  const [expected, actual] = commands.map((command) => {
    measure(command, { cwd, output });
    return readFileSync(output, "latin1").split("\n");
  });
  rmSync(output);
  return (
    expected.length === actual.length && expected.every((line, n) => isSameLine(line, actual[n]))
  );
}

/** Equal but for optional quotes, line ends and the last digits of a computed float. */
function isSameLine(a, b) {
  if (a === b) return true;
  const [left, right] = [a, b].map((line) => line.replace(/["\r]/g, "").split(","));
  const isClose = (x, n) => x === right[n] || Math.abs(x - right[n]) <= Math.abs(x) * 1e-9;
  return left.length === right.length && left.every(isClose);
}
