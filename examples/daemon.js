// Follows an access log, and prints the requests and bytes of each minute by status.
// Run it with `node examples/daemon.js access.log [port]`; Ctrl-C stops it cleanly.
// It serves its own counts for Prometheus on that port of 127.0.0.1, or on any free one.
import { createServer } from "node:http";
import { pipeline } from "node:stream/promises";
import { follow, readLog, stats1, windowed, writeJsonl } from "millrace";

const [path, port = 0] = process.argv.slice(2);
const log = follow(path, { checkpoint: `${path}.checkpoint` });
for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => log.stop());

const onBadRecord = (error) => console.error(`skipped: ${error.reason} (line ${error.line})`);
const minutes = { every: "1m", timeField: "time", lateness: "10s" };
const stages = {
  read: readLog({ pattern: "combined", onBadRecord }),
  summarize: windowed({ ...minutes, idleTimeout: "70s", maxAhead: "1d", onBadRecord }, () =>
    stats1({ accumulators: ["count", "sum"], fields: ["bytes"], groupBy: ["status"] }),
  ),
  write: writeJsonl(),
};

/** One metric in Prometheus's text format. Each sample is the label's value and a number. */
function metric(name, type, label, samples) {
  const escaped = (text) => text.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n");
  const lines = samples.map(
    ([value, number]) => `${name}{${label}="${escaped(value)}"} ${number}\n`,
  );
  return `# TYPE ${name} ${type}\n${lines.join("")}`;
}

function metrics() {
  const perStage = (count) =>
    Object.entries(stages).map(([name, { counts }]) => [name, counts[count]]);
  const perFile = log.files.map((file) => [file.path, file.bytesBehind]);
  return [
    metric("millrace_records_in_total", "counter", "stage", perStage("recordsIn")),
    metric("millrace_records_out_total", "counter", "stage", perStage("recordsOut")),
    metric("millrace_bad_records_total", "counter", "stage", perStage("badRecords")),
    metric("millrace_behind_bytes", "gauge", "file", perFile),
  ].join("");
}

const server = createServer((_request, response) => {
  response.setHeader("Content-Type", "text/plain; version=0.0.4; charset=utf-8");
  response.end(metrics());
});
server.listen(Number(port), "127.0.0.1", () => {
  console.error(`metrics: http://127.0.0.1:${server.address().port}/metrics`);
});

try {
  await pipeline(log, ...Object.values(stages), process.stdout);
} finally {
  server.close();
  server.closeAllConnections();
}
