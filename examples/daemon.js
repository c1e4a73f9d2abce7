// Follows an access log, and prints the requests and bytes of each minute by status.
// Run it with `node examples/daemon.js access.log`; Ctrl-C stops it cleanly.
import { pipeline } from "node:stream/promises";
import { follow, readLog, stats1, windowed, writeJsonl } from "millrace";

const [path] = process.argv.slice(2);
const log = follow(path, { checkpoint: `${path}.checkpoint` });
for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => log.stop());

const onBadRecord = (error) => console.error(`skipped: ${error.reason} (line ${error.line})`);

await pipeline(
  log,
  readLog({ pattern: "combined", onBadRecord }),
  windowed({ every: "1m", timeField: "time", lateness: "10s", onBadRecord }, () =>
    stats1({ accumulators: ["count", "sum"], fields: ["bytes"], groupBy: ["status"] }),
  ),
  writeJsonl(),
  process.stdout,
);
