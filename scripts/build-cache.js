// Runs some everyday jobs, so that the cache of the command's code holds what they compile.
import { resolve } from "node:path";
import { loadBundle } from "../build/cli/bundle.js";

const JOBS = [
  ["--icsv", "--opprint", "sort", "-nr", "rate", "then", "head", "fixtures/orders.csv"],
  ["--icsv", "--ojson", "stats1", "-a", "sum", "-f", "rate", "-g", "shape", "fixtures/orders.csv"],
  ["--csv", "--threads", "1", "--part-size", "100", "cut", "-f", "id", "fixtures/orders.csv"],
  ["--ijsonl", "--ocsv", "filter", "$ms > 100", "fixtures/events.jsonl"],
  [
    "--csv",
    "put",
    "$a = $rate * 2; @b[$color] = 1; end { emit @b }",
    "then",
    "cut",
    "-f",
    "a",
    "fixtures/orders.csv",
  ],
];

const { run, saveCache } = loadBundle(resolve("dist/cli-bundle.cjs"));
for (const words of JOBS) process.exitCode ||= await run(["--norc", ...words]);
saveCache();
