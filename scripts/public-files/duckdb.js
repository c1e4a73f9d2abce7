// Compares records with what DuckDB reads. It is installed by `npm ci --prefix bench`.
import { deepStrictEqual } from "node:assert";
import { createRequire } from "node:module";

const requireFromBench = createRequire(new URL("../../bench/", import.meta.url));

export const duckdb = {
  name: "DuckDB",
  async load() {
    try {
      requireFromBench.resolve("@duckdb/node-api");
    } catch {
      return undefined;
    }
    const connection = await requireFromBench("@duckdb/node-api").DuckDBConnection.create();
    return async (path, readRecords) => {
      const [{ value: result, reason }] = await Promise.allSettled([
        connection.runAndReadAll("FROM read_parquet($1)", [path]),
      ]);
      if (!result) return reason.message.split("\n")[0];
      const [records, rows] = [await readRecords(), result.getRowObjects()];
      deepStrictEqual(records.length, rows.length);
      for (const [at, row] of rows.entries()) deepStrictEqual(records[at], plainObject(row));
      return undefined;
    };
  },
};

function plainObject(object) {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, plain(value)]));
}

function plain(value) {
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : value;
  if (typeof value !== "object" || value === null) return value;
  switch (value.constructor.name) {
    case "DuckDBListValue":
      return value.items.map(plain);
    case "DuckDBStructValue":
      return plainObject(value.entries);
    case "DuckDBMapValue":
      return Object.fromEntries(
        value.entries.map((entry) => [plain(entry.key), plain(entry.value)]),
      );
    case "DuckDBBlobValue":
      return Buffer.from(value.bytes);
    case "DuckDBDecimalValue":
      return Number(String(value));
    default:
      return String(value).replace(" ", "T");
  }
}
