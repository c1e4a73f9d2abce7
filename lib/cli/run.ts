import { MillraceError } from "../errors/millrace-error.js";
import { isSet } from "./environment.js";
import { readInvocation } from "./invocation.js";
import { runJob } from "./job.js";
import { reportFailure } from "./report.js";

/** Runs the command, and gives its exit status. */
export async function run(words: readonly string[]): Promise<number> {
  // A failed write is reported by whoever made it.
  process.stdout.on("error", () => undefined);
  try {
    if (words.length === 0) throw new MillraceError("BAD_OPTION", "a verb is missing");
    await runJob(readInvocation(words));
    return 0;
  } catch (error) {
    if (!(error instanceof MillraceError)) throw error;
    reportFailure(error, words.includes("--errors-json") || isSet("MLR_ERRORS_JSON"));
    return 1;
  }
}
