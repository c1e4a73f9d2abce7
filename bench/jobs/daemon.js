// Log lines whose keys and values keep changing, through a filter and a windowed summary.
// It prints the heap that is live after each fifth of them.
import { Readable, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { filter, readJsonl, stats1, windowed, writeJsonl } from "../../dist/index.js";

const count = Number(process.argv[2]);
const LINES_PER_CHUNK = 500;

const line = (n) =>
  `{"time":${1_790_000_000_000 + n},"route":"/release/${Math.floor(n / 1000)}/orders","ms":${n % 250},"trace_${n}":"span-${n}-of-many"}\n`;

function* chunks() {
  for (let n = 0; n < count;) {
    yield Buffer.from(Array.from({ length: LINES_PER_CHUNK }, () => line(n++)).join(""));
    if (n % (count / 5) >= LINES_PER_CHUNK) continue;
    globalThis.gc();
    console.log(process.memoryUsage().heapUsed / 2 ** 20);
  }
}

await pipeline(
  Readable.from(chunks(), { objectMode: false }),
  readJsonl(),
  filter("$ms > 10"),
  windowed({ every: "10s", timeField: "time" }, () =>
    stats1({ accumulators: ["count", "p95"], fields: ["ms"], groupBy: ["route"] }),
  ),
  writeJsonl(),
  new Writable({ write: (_chunk, _encoding, done) => done() }),
);
