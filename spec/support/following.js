// Small ways to run followers in specs.
import { existsSync, readFileSync } from "node:fs";
import { follow } from "millrace";
import { collect } from "./streams.js";

/** Options that make a follower look and save often. */
export const BRISK = { interval: 5, checkpointEvery: 5 };

/** Lines of DKVP from `n=from` up to `n=to`. */
export function numberedLines(from, to) {
  return Array.from({ length: to - from + 1 }, (_, n) => `n=${from + n}\n`).join("");
}

/** The line of the newest file at which a restart would go on. */
export function savedLine(checkpoint) {
  if (!existsSync(checkpoint)) return undefined;
  return JSON.parse(readFileSync(checkpoint, "utf8")).logs[0].files.at(-1)?.line;
}

/** Starts a follower and stops it at once. Gives what came out of the stages, and its warnings. */
export async function catchUp(paths, options, ...stages) {
  const warnings = [];
  const onWarning = (warning) => warnings.push(warning.message);
  const source = follow(paths, { onWarning, ...options });
  source.stop();
  const output = await collect(source, ...stages);
  return { output: stages.length > 0 ? output : Buffer.concat(output).toString(), warnings };
}
