// Compares every sheet of a workbook with what openpyxl reads. Debian has it as python3-openpyxl.
import { deepStrictEqual } from "node:assert";
import { spawnSync } from "node:child_process";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";

const SCRIPT = fileURLToPath(new URL("sheet-values.py", import.meta.url));

const MISREAD = {
  "minimal_package.xlsx": "openpyxl looks for styles only under xl/, so it sees no dates",
};

export const openpyxl = {
  name: "openpyxl",
  load() {
    const hasIt = (python) => spawnSync(python, ["-c", "import openpyxl"]).status === 0;
    const python = ["python3", "/usr/bin/python3"].find(hasIt);
    return python && ((path, readRecords) => compare(python, path, readRecords));
  },
};

async function compare(python, path, readRecords) {
  if (Object.hasOwn(MISREAD, basename(path))) return MISREAD[basename(path)];
  const options = { encoding: "utf8", maxBuffer: Infinity };
  const { status, stdout, stderr } = spawnSync(python, [SCRIPT, path], options);
  if (status !== 0) return stderr.trim().split("\n").at(-1);
  for (const [sheet, rows] of Object.entries(JSON.parse(stdout, comparable))) {
    const records = await readRecords({ sheet, ragged: true });
    const ours = records.map((record) =>
      Object.fromEntries(Object.entries(record).filter(([, value]) => value !== "")),
    );
    deepStrictEqual({ [sheet]: JSON.parse(JSON.stringify(ours, comparable)) }, { [sheet]: rows });
  }
  return undefined;
}

/** To openpyxl, a date is a time at midnight, and the escape of a carriage return stays as it is. */
function comparable(_, value) {
  if (typeof value === "bigint") return Number(value);
  return typeof value === "string"
    ? value.replace(/T00:00:00$/, "").replace(/(?:_x005F)?_x000D_/g, "\r")
    : value;
}
