// node scripts/check-public-files.js FOLDER
// Reads other projects' test files from the folders parquet/, arrow/ and xlsx/ in FOLDER. Each must
// give the values that another program gives, and both must read the copy that millrace writes.
// A program that is not installed is left out, and named.
import { deepStrictEqual, rejects } from "node:assert";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { readFiles, writeToFile } from "millrace";
import { apacheArrow } from "./public-files/apache-arrow.js";
import { duckdb } from "./public-files/duckdb.js";
import { openpyxl } from "./public-files/openpyxl.js";

const PEERS = { parquet: duckdb, arrow: apacheArrow, xlsx: openpyxl };

/** These fail their own checksums, so they must be refused. */
const DAMAGED = ["issue252.xlsx"];

const scratch = mkdtempSync(join(tmpdir(), "millrace-public-"));
try {
  for (const [format, peer] of Object.entries(PEERS)) await checkFolder(format, peer);
} finally {
  rmSync(scratch, { recursive: true });
}

async function checkFolder(format, peer) {
  const folder = join(process.argv[2], format);
  const names = readdirSync(folder);
  const compare = await peer.load();
  let agreed = 0;
  for (const name of names) {
    try {
      if (await checkFile(join(folder, name), format, compare)) agreed++;
    } catch (error) {
      console.log(`FAIL ${format}/${name}: ${error.message.slice(0, 1000)}`);
      process.exitCode = 1;
    }
  }
  const opinion = compare ? `${peer.name} agrees on ${agreed}` : `${peer.name} is not installed`;
  console.log(`${format}: ${names.length} files; ${opinion}`);
}

async function checkFile(path, format, compare) {
  // The first row of a sheet is compared like any other.
  const shape = format === "xlsx" ? { header: false } : {};
  const read = (file, more) => readFiles(file, { format, onWarning() {}, ...shape, ...more });
  if (DAMAGED.includes(basename(path))) {
    await rejects(read(path).toArray(), /is damaged/);
    console.log(`refused, since it is damaged: ${path}`);
    return false;
  }
  const copy = join(scratch, `copy.${format}`);
  await pipeline(read(path), writeToFile(copy, shape));
  deepStrictEqual(await read(copy).toArray(), await read(path).toArray());
  if (!compare) return false;

  const refusalOf = (file) => compare(file, (more) => read(file, more).toArray());
  const refusal = await refusalOf(path);
  if (refusal) console.log(`no second opinion on ${path}: ${refusal}`);
  const refusalOfCopy = await refusalOf(copy);
  if (refusalOfCopy) throw new Error(`its copy cannot be read: ${refusalOfCopy}`);
  return !refusal;
}
