// The inputs of the benchmarks: the same bytes on every run, written once to a temporary folder.
import { closeSync, existsSync, mkdirSync, openSync, renameSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const COLORS = ["red", "yellow", "purple", "green", "blue", "orange"];
const SHAPES = ["square", "circle", "triangle"];
const NAMES = ["Åsa Lind", "Okafor, Ada", "José Núñez", "王芳", "Lee Park", 'Sam "Red" Cole'];
const CUSTOMERS = 50_000;
const HEADER = "color,shape,flag,k,index,quantity,rate";

let state = 1;
const random = () => (state = (state * 48271) % 2147483647) / 2147483647;
const below = (limit) => Math.floor(random() * limit);
const pick = (list) => list[below(list.length)];

const order = (k) => ({
  color: pick(COLORS),
  shape: pick(SHAPES),
  flag: pick(["true", "false"]),
  k,
  index: below(CUSTOMERS),
  quantity: (1 + random() * 99).toFixed(4),
  rate: (0.01 + random() * 10).toFixed(4),
});

const logLine = (k) => ({
  time: 1_790_000_000_000 + k * 7,
  level: pick(["info", "info", "info", "warn", "error"]),
  req: { method: pick(["GET", "GET", "POST"]), path: `/api/${pick(SHAPES)}/${below(1000)}` },
  status: pick([200, 200, 200, 200, 404, 500]),
  ms: Number((random() * 250).toFixed(2)),
  msg: `request finished for ${pick(COLORS)}`,
});

const csvLine = (k) => Object.values(order(k)).join(",");
const dkvpLine = (k) =>
  Object.entries(order(k))
    .map(([name, value]) => `${name}=${value}`)
    .join(",");
const quoted = (text) => `"${text.replaceAll('"', '""')}"`;

function jsonLine(k) {
  const { quantity, rate, ...rest } = order(k);
  return JSON.stringify({ ...rest, quantity: Number(quantity), rate: Number(rate) });
}

/** Thirteen more columns, for twenty in all. */
const MORE_COLUMNS = {
  customer: () => `customer${below(CUSTOMERS)}`,
  region: () => pick(COLORS),
  ordered: () => new Date(1.7e12 + below(1e8) * 1000).toISOString(),
  shipped: () => new Date(1.7e12 + below(1e8) * 1000).toISOString().slice(0, 10),
  sku: () => `SKU-${below(100_000)}`,
  store: () => below(500),
  price: () => (random() * 1000).toFixed(2),
  discount: () => (below(30) / 100).toFixed(2),
  tax: () => (random() * 100).toFixed(2),
  weight: () => (random() * 50).toFixed(3),
  latitude: () => (random() * 90).toFixed(6),
  longitude: () => (random() * 180).toFixed(6),
  note: () => `${pick(COLORS)} ${pick(SHAPES)} for store ${below(500)}`,
};

const wideLine = (k) =>
  [csvLine(k), ...Object.values(MORE_COLUMNS).map((make) => make())].join(",");

/** This many times a million orders come to a gigabyte. */
export const GIGABYTE_SCALE = 22;

const FILES = {
  "wide.csv": {
    head: `${HEADER},${Object.keys(MORE_COLUMNS).join(",")}\n`,
    line: (k) => `${wideLine(k)}\n`,
  },
  "orders.csv": { head: `${HEADER}\n`, line: (k) => `${csvLine(k)}\n` },
  "quoted.csv": {
    head: `${HEADER},name\r\n`,
    line: (k) => `${csvLine(k)},${quoted(pick(NAMES))}\r\n`,
  },
  "orders.dkvp": { line: (k) => `${dkvpLine(k)}\n` },
  "orders.json": {
    head: "[\n",
    line: (k, count) => `${jsonLine(k)}${k < count ? "," : ""}\n`,
    tail: "]\n",
  },
  "log.jsonl": { line: (k) => `${JSON.stringify(logLine(k))}\n` },
  "customers.csv": {
    count: CUSTOMERS,
    head: "index,customer,region\n",
    line: (k) => `${k - 1},customer${k},${pick(COLORS)}\n`,
  },
};

/** The folder for inputs of this many records, with those of the given names that are inputs. */
export function dataFolder(records, names) {
  const folder = join(tmpdir(), `millrace-data-${records}`);
  mkdirSync(folder, { recursive: true });
  for (const name of names) {
    const path = join(folder, name);
    if (Object.hasOwn(FILES, name) && !existsSync(path)) {
      write(path, { count: records, ...FILES[name] });
    }
  }
  return folder;
}

function write(path, { count, head = "", line, tail = "" }) {
  state = 1;
  const file = openSync(`${path}.part`, "w");
  let text = head;
  for (let k = 1; k <= count; k++) {
    text += line(k, count);
    if (text.length < 1 << 20) continue;
    writeSync(file, text);
    text = "";
  }
  writeSync(file, text + tail);
  closeSync(file);
  renameSync(`${path}.part`, path);
}
