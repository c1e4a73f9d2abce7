// Compares records with what the package apache-arrow reads.
import { deepStrictEqual } from "node:assert";
import { readFileSync } from "node:fs";
import { DataType, tableFromIPC, util } from "apache-arrow";

export const apacheArrow = {
  name: "apache-arrow",
  load: () => async (path, readRecords) => {
    let table;
    try {
      table = tableFromIPC(readFileSync(path));
    } catch (error) {
      return error.message;
    }
    const records = await readRecords();
    deepStrictEqual(records.length, table.numRows);
    for (const [column, { name }] of table.schema.fields.entries()) {
      const vector = table.getChildAt(column);
      const ours = records.map((record) => comparable(record[name], vector.type));
      deepStrictEqual({ [name]: ours }, { [name]: valuesOf(vector) });
    }
    return undefined;
  },
};

/** apache-arrow rounds times, so their stored counts are compared. */
function valuesOf(vector) {
  if (!DataType.isTimestamp(vector.type) && !DataType.isTime(vector.type)) {
    return Array.from(vector, (value) => plain(value, vector.type));
  }
  const counts = vector.data.flatMap(({ values, length }) => [...values.slice(0, length)]);
  return counts.map((count, at) => (vector.isValid(at) ? BigInt(count) : null));
}

function plain(value, type) {
  if (value === null) return null;
  if (DataType.isDecimal(type)) return BigInt(util.bigNumToString(util.BN.decimal(value)));
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : value;
  if (value instanceof Uint8Array) return Buffer.from(value);
  if (DataType.isList(type) || DataType.isFixedSizeList(type)) {
    return Array.from(value, (item) => plain(item, type.valueType));
  }
  if (!DataType.isStruct(type) && !DataType.isMap(type)) return value;
  const typeAt = (at) => (DataType.isMap(type) ? type.valueType : type.children[at].type);
  return Object.fromEntries([...value].map(([key, inner], at) => [key, plain(inner, typeAt(at))]));
}

/** One of millrace's values, in the terms of `valuesOf`. */
function comparable(value, type) {
  if (value === null) return null;
  if (DataType.isDate(type)) return Date.parse(value.includes("T") ? `${value}Z` : value);
  if (DataType.isDecimal(type)) {
    const [whole, fraction = ""] = String(value).split(".");
    return BigInt(whole + fraction.padEnd(type.scale, "0"));
  }
  if (!DataType.isTimestamp(type) && !DataType.isTime(type)) return value;
  const text = DataType.isTime(type) ? `1970-01-01T${value}` : value;
  const [seconds, fraction = ""] = text.replace("Z", "").split(".");
  const digits = 3 * type.unit;
  const count = BigInt(Date.parse(`${seconds}Z`) / 1000) * 10n ** BigInt(digits);
  return count + BigInt(fraction.padEnd(digits, "0"));
}
