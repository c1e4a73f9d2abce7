// Excel, Parquet and Arrow: against exceljs, against CSV, and with ten times the rows.
import { existsSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { dataFolder } from "../data.js";
import {
  cost,
  job,
  MAX_EXTRA_MEGABYTES,
  measure,
  MILLRACE,
  outputOf,
  race,
  table,
  times,
} from "../measure.js";

const WORKBOOK_SPEEDUP = 2;
const WORKBOOK_MEGABYTES = 250;
const PARQUET_SPEEDUP = 3;

/** The wide file has this many times the records. */
const WIDE_SCALE = 5;

/** Starting up is a large part of the time for Parquet, so the file is also read this often in a row. */
const COPIES = 4;

/** With its default heap, V8 lets garbage pile up by amounts that differ from run to run. */
const SMALL_HEAP = "--max-old-space-size=128";

const ONE_THREAD = ["--threads", "1"];

export function workbook({ records, runs }) {
  // A sheet has no room for much more.
  const count = Math.min(records, 1_000_000);
  const cwd = dataFolder(count, []);
  if (!existsSync(join(cwd, "orders.xlsx"))) outputOf(job("workbook.js", "write", count), cwd);
  const commands = [job("workbook.js", "millrace"), job("workbook.js", "exceljs")];
  const checksums = commands.map((command) => outputOf(command, cwd));
  const [ours, theirs] = race(commands, { cwd, runs });
  const ratio = theirs.seconds / ours.seconds;
  const row = table("Rows read", "exceljs, streaming", "millrace", "Speed-up", "Target");
  row(
    [count, cost(theirs), cost(ours), times(ratio), times(WORKBOOK_SPEEDUP)],
    (checksums[0] !== checksums[1] && "results differ") ||
      (ratio < WORKBOOK_SPEEDUP && "too slow") ||
      (ours.megabytes > WORKBOOK_MEGABYTES && `over ${WORKBOOK_MEGABYTES} MB`),
  );
}

export function parquet({ records, runs }) {
  const cwd = dataFolder(WIDE_SCALE * records, ["wide.csv"]);
  if (!existsSync(join(cwd, "wide.parquet"))) {
    outputOf(job("duckdb.js", "COPY (FROM 'wide.csv') TO 'wide.part' (FORMAT parquet)"), cwd);
    renameSync(join(cwd, "wide.part"), join(cwd, "wide.parquet"));
  }
  const row = table("Records", "Threads", "CSV", "Parquet", "Speed-up", "Target");
  const sum = ["--ojson", "--ofmt", "%.6e", "stats1", "-a", "sum", "-f", "quantity", "-g", "shape"];
  for (const copies of [1, COPIES]) {
    for (const [name, flags] of Object.entries({ "by default": [], one: ONE_THREAD })) {
      const commands = ["csv", "parquet"].map((format) => [
        ...MILLRACE,
        ...flags,
        `--i${format}`,
        ...sum,
        ...Array(copies).fill(`wide.${format}`),
      ]);
      const results = commands.map((command) => outputOf(command, cwd));
      const [text, columns] = race(commands, { cwd, runs });
      const ratio = text.seconds / columns.seconds;
      const costs = [cost(text), cost(columns)];
      row(
        [copies * WIDE_SCALE * records, name, ...costs, times(ratio), times(PARQUET_SPEEDUP)],
        (results[0] !== results[1] && "results differ") || (ratio < PARQUET_SPEEDUP && "too slow"),
      );
    }
  }
}

export function columnar({ records }) {
  const row = table("Job", `${records} records`, `${10 * records} records`);
  const folders = [records, 10 * records].map((count) => dataFolder(count, ["orders.csv"]));
  // Only the larger input would get a second thread, and with it a second heap.
  const [node, script] = MILLRACE;
  const command = [node, SMALL_HEAP, script, ...ONE_THREAD];
  const compare = (name, words, output) => {
    const [small, large] = folders.map((cwd) =>
      measure([...command, ...words], { cwd, output: output && join(cwd, output) }),
    );
    const grows = large.megabytes > small.megabytes + MAX_EXTRA_MEGABYTES;
    row([name, cost(small), cost(large)], grows && "memory grows");
  };
  for (const format of ["parquet", "arrow"]) {
    const file = `orders.${format}`;
    compare(`CSV to ${format}`, ["--icsv", `--o${format}`, "cat", "orders.csv"], file);
    compare(`${format} to CSV`, [`--i${format}`, "--ocsv", "cat", file]);
    for (const folder of folders) rmSync(join(folder, file));
  }
}
