// Converts the CSV files of data/ into build/. Run it with `npx gulp` in a folder that has data/.
import { dest, parallel, src } from "gulp";
import { put, readCsv, writeJsonl } from "millrace";
import millrace from "millrace/gulp";

const csvFiles = () => src("data/*.csv", { encoding: false });

export function json() {
  return csvFiles().pipe(millrace("--icsv --ojson sort -nr quantity")).pipe(dest("build"));
}

export function totals() {
  const stages = () => [readCsv(), put("$total = $quantity * $rate"), writeJsonl()];
  return csvFiles().pipe(millrace(stages)).pipe(dest("build"));
}

export function summary() {
  const plugin = millrace("--csv cat --filename then count -g filename", { concat: "counts.csv" });
  return csvFiles().pipe(plugin).pipe(dest("build"));
}

export default parallel(json, totals, summary);
