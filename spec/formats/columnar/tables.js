// What the files in fixtures/tables hold, and ways to read and write binary formats in specs.
import { readFileSync } from "node:fs";
import { collect, fixture } from "../../support/streams.js";

export const tableFixture = (name) => fixture(`tables/${name}`);
export const tableBytes = (name) => readFileSync(tableFixture(name));

/** The bytes that stages ending in a writer give. */
export const bytesOf = async (input, ...stages) => Buffer.concat(await collect(input, ...stages));

const TYPE_COLUMNS = {
  int8: [-128, 127],
  uint32: [0, 4294967295],
  int64: [-9223372036854775808n, 9007199254740993n],
  uint64: [1, "18446744073709551615"],
  half: [1.5, -65504],
  single: [0.5, Math.fround(1.1)],
  double: [2, -Infinity],
  money: [1.5, -0.05],
  exact: [0, "123456789012345678.901234"],
  flag: [true, false],
  text: ["007", "王😀"],
  bytes: [Buffer.from([0, 255]), Buffer.alloc(0)],
  id: ["00000000-0000-0000-0000-000000000000", "00000000-0000-0000-0000-000000000abc"],
  day: ["1969-12-31", "9999-01-02"],
  clock: ["00:00:00", "01:02:03.0005"],
  local: ["1969-12-31T23:59:59.999999999", "2023-11-14T22:13:20.123456789"],
  instant: ["1970-01-01T00:00:00.000Z", "2023-11-14T22:13:20.123Z"],
  lists: [[[1, null], [], null], []],
  points: [[{ x: 1, tags: ["a"] }, null], [{ x: null, tags: null }]],
  map: [{ 7: "a", 8: null }, {}],
};

/** The records of types.parquet and types.arrow. */
export const TYPES = [0, undefined, 1].map((at) =>
  Object.fromEntries(Object.entries(TYPE_COLUMNS).map(([name, pair]) => [name, pair[at] ?? null])),
);

/** The records of each of the files series-*. */
export const SERIES = Array.from({ length: 300 }, (_, n) => {
  const power = (-1n) ** BigInt(n) * BigInt(n) ** 7n;
  return {
    n: Number.isSafeInteger(Number(power)) ? Number(power) : power,
    small: n % 7 === 0 ? null : n * n,
    part: n / 8,
    name: `name ${Math.floor(n / 10)}`,
    note: "x".repeat(n % 4),
    items: [0, 1].slice(0, n % 3),
  };
});
