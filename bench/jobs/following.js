// following.js plain|follow FILE: a file through a filter and a writer, read in one of two ways.
// following.js idle COUNT: prints the share of a core, and the descriptors, that idle files cost.
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import * as millrace from "../../dist/index.js";

const { filter, follow, readCsv, readFiles, readJsonl, writeJsonl } = millrace;
const JOBS = {
  ".jsonl": { reader: readJsonl, condition: "$ms > 100" },
  ".csv": { reader: readCsv, condition: "$quantity > 50" },
};

/** A file counts as active for ten seconds after its last line. */
const SETTLE_MS = 12_000;
const IDLE_MS = 10_000;

const [way, argument] = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), "millrace-following-"));
const checkpoint = join(folder, "checkpoint.json");

async function readAll(file) {
  const { reader, condition } = JOBS[extname(file)];
  const follower = way === "follow" ? follow(file, { checkpoint }) : undefined;
  // It reads the whole backlog before it ends, and saves checkpoints meanwhile.
  follower?.stop();
  const source = follower ? [follower, reader()] : [readFiles(file)];
  let bytes = 0;
  await pipeline(...source, filter(condition), writeJsonl(), async (chunks) => {
    for await (const chunk of chunks) bytes += chunk.length;
  });
  console.log(bytes);
}

async function stayIdle(count) {
  for (let n = 0; n < count; n++) writeFileSync(join(folder, `app${n}.log`), "{}\n");
  const follower = follow(join(folder, "*.log"), { checkpoint }).resume();
  await sleep(SETTLE_MS);
  const before = process.cpuUsage();
  await sleep(IDLE_MS);
  const { user, system } = process.cpuUsage(before);
  const share = (user + system) / 1000 / IDLE_MS;
  console.log(share, readdirSync("/proc/self/fd").length, follower.counts.recordsOut);
  follower.destroy();
}

try {
  await (way === "idle" ? stayIdle(Number(argument)) : readAll(argument));
} finally {
  rmSync(folder, { recursive: true });
}
