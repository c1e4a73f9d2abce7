import { command } from "millrace";
import { textOf } from "./streams.js";

/** The warnings of a command line on some input, which may come in several chunks. */
export async function warningsOf(words, ...chunks) {
  const warnings = [];
  await textOf(chunks, command(words, { onWarning: (warning) => warnings.push(warning) }));
  return warnings;
}
