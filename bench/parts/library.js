// The library against what a Node user would otherwise write. Times include starting Node.
import { execFileSync } from "node:child_process";
import { dataFolder } from "../data.js";
import { cost, job, race, table, times } from "../measure.js";

/** Our job, the peer, and how many times as fast ours should be. */
const CONTESTS = [
  ["readCsv", "csv-parse", 3],
  ["readCsv", "Papa Parse"],
  ["readCsv", "uDSV"],
  ["readJson", "stream-json", 5],
  ["readJsonl, filter, writeJsonl", "split2 and through2", 1.5],
  ["five verbs", "one verb", 1 / 1.5],
  ["readCsv, stats1", "DuckDB, one thread"],
];

export function library({ records, runs }) {
  const cwd = dataFolder(records, ["orders.csv", "orders.json", "log.jsonl"]);
  const row = table("Job", "millrace", "Peer", "The peer's cost", "Speed-up", "Target");
  for (const [name, peerName, target] of CONTESTS) {
    const commands = [job("library.js", name), job("library.js", peerName)];
    const checksums = commands.map(([program, ...words]) =>
      execFileSync(program, words, { cwd, encoding: "utf8" }),
    );
    const [ours, peer] = race(commands, { cwd, runs });
    const ratio = peer.seconds / ours.seconds;
    const fault =
      (checksums[0] !== checksums[1] && "results differ") || (ratio < target && "too slow");
    row(
      [
        name,
        cost(ours),
        peerName,
        cost(peer),
        `${ratio.toFixed(2)}x`,
        target ? times(target) : "none",
      ],
      fault,
    );
  }
}
