// All cores: against DuckDB, against one thread, and with more groups than fit in memory.
// These take five times the records of the other parts, so that starting up counts for little.
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { dataFolder, GIGABYTE_SCALE } from "../data.js";
import { cost, job, measure, MILLRACE, race, table } from "../measure.js";

const SCALE = 5;
const words = (text) => text.split(" ");
const ratioText = (ratio) => `${ratio.toFixed(2)}x`;

/** Each job as a command and in SQL, with the speed-up to reach and the megabytes to stay under. */
const JOBS = {
  "few-groups": {
    words: words("--csv stats1 -a min,mean,max -f quantity,rate -g color,shape orders.csv"),
    sql: `SELECT color, shape, min(quantity), avg(quantity), max(quantity),
      min(rate), avg(rate), max(rate) FROM 'orders.csv' GROUP BY ALL`,
    speedup: 1.2,
  },
  "many-groups": {
    words: words("--csv stats1 -a count,sum -f quantity -g index orders.csv"),
    sql: "SELECT index, count(quantity), sum(quantity) FROM 'orders.csv' GROUP BY ALL",
    speedup: 0.8,
    megabytes: 350,
  },
  distinct: {
    words: words("--csv count-distinct -f index,shape orders.csv"),
    sql: "SELECT index, shape, count(*) FROM 'orders.csv' GROUP BY ALL",
    speedup: 0.6,
    megabytes: 350,
  },
  percentiles: {
    words: words("--csv stats1 -a p10,p50,p90 -f rate -g shape orders.csv"),
    sql: "SELECT shape, quantile_disc(rate, [0.1, 0.5, 0.9]) FROM 'orders.csv' GROUP BY ALL",
    speedup: 1,
    megabytes: 350,
  },
  "filter-cut": {
    words: words("--csv filter $quantity>20 then cut -x -f flag orders.csv"),
    sql: "SELECT * EXCLUDE flag FROM 'orders.csv' WHERE quantity > 20",
    speedup: 2,
  },
  put: {
    words: ["--csv", "put", "$both = $color . $shape; $y = $k + $quantity / $rate", "orders.csv"],
    sql: "SELECT *, color || shape AS both, k + quantity / rate AS y FROM 'orders.csv'",
    speedup: 1.7,
  },
  quoted: {
    words: words("--csv cut -o -f name,k quoted.csv"),
    sql: "SELECT name, k FROM 'quoted.csv'",
    speedup: 1.2,
  },
  sort: {
    words: words("--csv sort -f shape -nr quantity orders.csv"),
    sql: "SELECT * FROM 'orders.csv' ORDER BY shape, quantity DESC",
    speedup: 0.7,
    megabytes: 1000,
  },
  join: {
    words: words("--csv join -j index -f customers.csv orders.csv"),
    sql: "SELECT * FROM 'customers.csv' JOIN 'orders.csv' USING (index)",
    speedup: 1.2,
    megabytes: 350,
  },
  "to-jsonl": {
    words: words("--icsv --ojsonl cat orders.csv"),
    sql: "SELECT * FROM 'orders.csv'",
    format: "json",
    speedup: 1.7,
  },
  "jsonl-filter": {
    words: ["--jsonl", "filter", '$status >= 500 && $req["method"] == "GET"', "log.jsonl"],
    sql: "SELECT * FROM 'log.jsonl' WHERE status >= 500 AND req.method = 'GET'",
    format: "json",
    speedup: 1,
  },
  "jsonl-groups": {
    words: words("--jsonl stats1 -a count,mean -f ms -g level,status log.jsonl"),
    sql: "SELECT level, status, count(ms), avg(ms) FROM 'log.jsonl' GROUP BY ALL",
    format: "json",
    speedup: 1,
  },
};

export function duckdb({ records, runs }) {
  const row = table("Job", "DuckDB", "millrace", "Speed-up", "Target");
  let logSum = 0;
  for (const [name, entry] of Object.entries(JOBS)) {
    const { words, sql, format = "csv", speedup, megabytes = 250 } = entry;
    const cwd = dataFolder(SCALE * records, words);
    const output = join(cwd, "output");
    const commands = [
      job("duckdb.js", `COPY (${sql}) TO 'output' (FORMAT ${format})`),
      [...MILLRACE, ...words],
    ];
    const [theirLines, ourLines] = commands.map((command) => linesOf(command, cwd, output));
    const [theirs, ours] = race(commands, { cwd, output, runs });
    rmSync(output);
    const ratio = theirs.seconds / ours.seconds;
    logSum += Math.log(ratio);
    const fault =
      (theirLines !== ourLines && "other number of lines") ||
      (ratio < speedup && "too slow") ||
      (ours.megabytes > megabytes && `over ${megabytes} MB`);
    row([name, cost(theirs), cost(ours), ratioText(ratio), ratioText(speedup)], fault);
  }
  const mean = Math.exp(logSum / Object.keys(JOBS).length);
  row(["geometric mean", "", "", ratioText(mean), ratioText(1.1)], mean < 1.1 && "too slow");
}

/** The second thread has a fixed cost, so the target is for a gigabyte. */
const THREADED = [
  { name: "put", scale: SCALE },
  { name: "put", scale: GIGABYTE_SCALE, speedup: 1.5 },
  { name: "many-groups", scale: GIGABYTE_SCALE },
  { name: "sort", scale: SCALE },
];

export function threads({ records, runs }) {
  const cores = availableParallelism();
  const row = table("Job", "Records", "One thread", `${cores} threads`, "Speed-up");
  for (const { name, scale, speedup } of THREADED) {
    const { words } = JOBS[name];
    const commands = [1, cores].map((count) => [...MILLRACE, "--threads", count, ...words]);
    const [one, all] = race(commands, { cwd: dataFolder(scale * records, words), runs });
    const ratio = one.seconds / all.seconds;
    const fault = cores > 1 && ratio < speedup && `under ${speedup}x`;
    row([name, scale * records, cost(one), cost(all), ratioText(ratio)], fault);
  }
}

/** In each of these, every record has a key of its own. */
const MANY_KEYS = [
  "count-distinct -f k",
  "stats1 -a sum,p50 -f quantity -g k",
  "uniq -a",
  "join -j k --lp left_ -f orders.csv",
];

export function groups({ records }) {
  const cwd = dataFolder(SCALE * records, ["orders.csv"]);
  const [node, script] = MILLRACE;
  const limited = [node, "--max-old-space-size=300", script, "--csv", "--memory-limit", "128M"];
  const row = table(`${SCALE * records} keys`, "Cost", "At most");
  for (const verb of MANY_KEYS) {
    const result = measure([...limited, ...words(verb), "orders.csv"], { cwd });
    row([`\`${verb}\``, cost(result), "600 MB"], result.megabytes > 600 && "over 600 MB");
  }
}

function linesOf(command, cwd, output) {
  measure(command, { cwd, output });
  return parseInt(execFileSync("wc", ["-l", output], { encoding: "utf8" }));
}
