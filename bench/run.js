// npm run bench -- [--records N] [--runs N] [--chart FILE] [PART...]
// Needs Debian's `miller`, `time` and `redis-server`. The exit status is 1 if a target is missed.
import { parseArgs } from "node:util";
import { checks } from "./parts/checks.js";
import { cluster } from "./parts/cluster.js";
import { command, startup } from "./parts/command.js";
import { duckdb, groups, threads } from "./parts/cores.js";
import { corners } from "./parts/corners.js";
import { following, idle } from "./parts/following.js";
import { kernel } from "./parts/kernel.js";
import { library } from "./parts/library.js";
import { daemon, extremes, growth, spill } from "./parts/scale.js";
import { columnar, parquet, workbook } from "./parts/tables.js";

const PARTS = {
  duckdb,
  threads,
  groups,
  cluster,
  command,
  startup,
  kernel,
  checks,
  library,
  workbook,
  parquet,
  columnar,
  spill,
  growth,
  daemon,
  following,
  idle,
  extremes,
  corners,
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    records: { type: "string", default: "1000000" },
    runs: { type: "string", default: "3" },
    chart: { type: "string" },
  },
});

const unknown = positionals.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) {
  console.error(`There is no part "${unknown}". The parts are ${Object.keys(PARTS).join(", ")}.`);
  process.exit(2);
}

for (const name of positionals.length > 0 ? positionals : Object.keys(PARTS)) {
  console.log(`\n## ${name}\n`);
  await PARTS[name]({
    records: Number(values.records),
    runs: Number(values.runs),
    chart: values.chart,
  });
}
