// From the words of the command line to the exit status.
import { UnknownWord } from "../command/unknown-word.js";
import { badOption, MillraceError } from "../errors/millrace-error.js";
import { runMcp } from "./assistants/mcp/command.js";
import { showJsonHelp, wantsJsonHelp } from "./assistants/json-help.js";
import { runSkill } from "./assistants/skill.js";
import { runWhich } from "./assistants/which.js";
import { BYTE_TOOLS, runByteTool } from "./auxiliary/index.js";
import { runWorker } from "./job/cluster.js";
import { runCompletion } from "./completion/index.js";
import { refuseIfConfined } from "./confinement.js";
import { isSet } from "./environment.js";
import { answerFlag, showHelp } from "./help/index.js";
import { runInspect } from "./inspect.js";
import { readInvocation } from "./invocation.js";
import { runJob } from "./job/job.js";
import { profiled } from "./profiling.js";
import { runRepl } from "./repl/repl.js";
import { reportFailure } from "./report.js";
import { runScript } from "./script.js";
import { writeOut } from "./standard-output.js";
import { version } from "./version.js";

export { serveThread } from "../parallel/threads/serve.js";

/** Besides the byte tools, these open files or connections without asking the sandbox. */
const UNGUARDED_TOOLS = ["worker", "repl", "skill", "mcp"];

const TOOLS_WITH_HELP = [...UNGUARDED_TOOLS, "inspect", "script", "which", "completion"];

/** Runs the command, and gives its exit status. */
export async function run(given: readonly string[]): Promise<number> {
  const words = withToolHelp(given);
  for (const stream of [process.stdout, process.stderr]) {
    // A failed write of records is reported by `writeOut`, and a failed write of a message has
    // nowhere to be reported. Without a listener, either would crash the process.
    if (!stream.listeners("error").includes(ignore)) stream.on("error", ignore);
  }
  const failures = { asJson: words.includes("--errors-json") || isSet("MLR_ERRORS_JSON") };
  try {
    return await dispatch(words, failures).catch((error: unknown) => answerOrThrow(error, words));
  } catch (error) {
    if (!(error instanceof MillraceError)) throw error;
    reportFailure(error, failures.asJson);
    return 1;
  }
}

/** Turns `help inspect` into `inspect --help`, since each tool describes itself. */
function withToolHelp(words: readonly string[]): readonly string[] {
  if (words.length !== 2 || words[0] !== "help") return words;
  const [, name] = words;
  const isTool = TOOLS_WITH_HELP.includes(name) || Object.hasOwn(BYTE_TOOLS, name);
  return isTool ? [name, "--help"] : words;
}

function ignore(): void {
  return;
}

async function dispatch(words: readonly string[], failures: { asJson: boolean }): Promise<number> {
  if (words.length === 0) {
    throw badOption("there is nothing to do without a verb or a flag", `See "millrace --help".`);
  }
  const [first, ...rest] = words;
  const isByteTool = Object.hasOwn(BYTE_TOOLS, first);
  if (isByteTool || UNGUARDED_TOOLS.includes(first)) refuseIfConfined(first);
  if (isByteTool) {
    await runByteTool(first, rest);
    return 0;
  }
  switch (first) {
    case "help":
      await (wantsJsonHelp(rest) ? showJsonHelp(rest) : showHelp(rest));
      return 0;
    case "aux-list":
      await showHelp(["auxents"]);
      return 0;
    case "version":
      await writeOut([`millrace version ${version()}, after Miller 6.21\n`]);
      return 0;
    case "completion":
      await runCompletion(rest);
      return 0;
    case "inspect":
      await runInspect(rest);
      return 0;
    case "worker":
      await runWorker(rest);
      return 0;
    case "repl":
      return runRepl(rest);
    case "script":
      return runScript(rest);
    case "mcp":
      await runMcp(rest);
      return 0;
    case "skill":
      await runSkill(rest);
      return 0;
    case "which":
      return runWhich(rest);
    case "regtest":
      throw new MillraceError("UNSUPPORTED", `millrace leaves out Miller's "mlr ${first}"`);
  }
  const invocation = readInvocation(words);
  failures.asJson ||= invocation.line.process.errorsAsJson;
  await profiled(invocation.line.process, () => runJob(invocation));
  return 0;
}

/**
 * The parser does not know flags such as --help and --version, so they arrive here as errors and
 * are answered.
 */
async function answerOrThrow(error: unknown, words: readonly string[]): Promise<number> {
  if (!(error instanceof UnknownWord) || error.kind !== "flag") throw error;
  const { word, owner } = error;
  if (word === "--version" && !owner) {
    await writeOut([`millrace ${version()}\n`]);
    return 0;
  }
  if (await answerFlag(word, owner, words.slice(0, words.indexOf(word)))) return 0;
  throw error;
}
