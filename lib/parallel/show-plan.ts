// Tells which steps of a job run on threads, and why the others do not.
import type { FileToRead } from "../formats/read-files.js";
import type { Settings } from "../stream/settings.js";
import type { Step } from "../stream/step.js";
import { divide } from "./division.js";
import type { ThreadOptions } from "../command/thread-options.js";
import { splitInputOf } from "./split-job.js";
import { findOpening } from "./worker/openings.js";

export async function describePlan(
  files: readonly FileToRead[],
  steps: readonly Step[],
  options: ThreadOptions,
  settings: Settings,
): Promise<string> {
  const input = splitInputOf(files, options, settings);
  const { placements, split } = divide(steps);
  const rows = placements.map(({ name, isSplit, note }) => [
    name,
    isSplit ? "on threads" : "one thread",
    note,
  ]);
  let heading = "The job runs on one thread, since its first step cannot be split.";
  if (typeof input === "string") {
    heading = `The job runs on one thread, since ${input}. Otherwise its plan would be:`;
  } else if (split.length > 0) {
    heading = `The job runs on ${input.threads} threads.`;
    const [{ name, reader }] = input.inputs;
    const isCut = (await findOpening(name, reader, settings)) !== undefined;
    const note = isCut ? "files are cut in parts" : "each file is read whole, beside the others";
    if (!isCut && input.inputs.length === 1) {
      heading =
        "The job runs on one thread, since its file cannot be cut. With more files it would be:";
    }
    rows.unshift([`read ${reader.definition.format.name}`, "on threads", note]);
  }
  const width = Math.max(...rows.map(([name]) => name.length));
  const lines = rows.map(([name, ...rest]) => `  ${[name.padEnd(width), ...rest].join("  ")}\n`);
  return `${heading}\n${lines.join("")}`;
}
