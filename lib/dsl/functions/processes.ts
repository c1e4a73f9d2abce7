// Running other programs.
import type * as ChildProcess from "node:child_process";
import { excerpt, messageOf, MillraceError, MillraceWarning } from "../../errors/millrace-error.js";
import { SHELL_HINT } from "../../io/shell.js";
import { notAllowed } from "../../sandbox/gate.js";
import { refuse } from "../../values/operands.js";
import { require } from "../../packages.js";
import { textOf } from "../../text/text.js";
import { bytesToText, textToBytes } from "../../text/utf8.js";
import { ErrorValue, type Value, type ValueMap } from "../../values/value.js";
import { environmentOf } from "../runtime/environment.js";
import { fieldText } from "./arguments.js";
import type { Creator, FunctionContext, FunctionDefinition, Implementation } from "./definition.js";

/**
 * The most output to take from a process. It becomes one string, and this is half of V8's longest.
 */
const MAX_OUTPUT = 2 ** 28;

const EXEC_OPTIONS = ["env", "dir", "stdin_string", "combined_output"];

function startingProcesses(
  name: string,
  call: (env: ValueMap, ...args: Value[]) => Value,
): Creator {
  return (context) =>
    context.settings.allowShell ? (...args) => call(context.env, ...args) : refusing(name, context);
}

/** Under Miller's `--no-shell` the job goes on with an error value, and the first call also warns. */
function refusing(name: string, context: FunctionContext): Implementation {
  if (context.settings.sandbox) throw notAllowed(`the function ${name}`);
  const reason = `${name} may not start a process`;
  if (context.settings.allowShell === undefined) {
    throw new MillraceError("SHELL_NOT_ALLOWED", reason, { hint: SHELL_HINT });
  }
  let refusal: ErrorValue | undefined;
  return () => {
    if (!refusal) {
      context.warn(new MillraceWarning("SHELL_NOT_ALLOWED", reason, { hint: SHELL_HINT }));
    }
    return (refusal ??= new ErrorValue(
      reason,
      new MillraceError("SHELL_NOT_ALLOWED", reason, { hint: SHELL_HINT }),
    ));
  };
}

/** What a process writes, without the line ends at its end. */
function outputOf(
  label: string,
  command: string,
  words: string[],
  options: ChildProcess.SpawnSyncOptionsWithBufferEncoding,
  withErrors = false,
): Value {
  const { spawnSync } = require("node:child_process") as typeof ChildProcess;
  try {
    const { error, status, signal, stdout, stderr } = spawnSync(command, words, {
      ...options,
      maxBuffer: MAX_OUTPUT,
    });
    // A process need not read all its input, so only one without a status has failed to run.
    if (error && status === null) throw error;
    if (status !== 0) {
      const complaint = stderr.length > 0 ? `: ${excerpt(bytesToText(stderr).trim())}` : "";
      return new ErrorValue(`${label} ended with ${signal ?? `status ${status}`}${complaint}`);
    }
    const output = withErrors ? Buffer.concat([stdout, stderr]) : stdout;
    const lastLineEnds = process.platform === "win32" ? /(?<![\r\n])[\r\n]+$/ : /(?<!\n)\n+$/;
    return bytesToText(output).replace(lastLineEnds, "");
  } catch (error) {
    return new ErrorValue(`${label} could not be run: ${messageOf(error)}`);
  }
}

/** Reads `NAME=value`, alone or in an array. */
function listedEnvironment(list: Value): NodeJS.ProcessEnv {
  const entries = (Array.isArray(list) ? list : [list]).map((entry) => {
    const [name, ...rest] = textOf(entry).split("=");
    return [name, rest.join("=")] as const;
  });
  return Object.fromEntries(entries);
}

function system(env: ValueMap, command: Value): Value {
  if (typeof command !== "string") return refuse("system", command);
  if (command === "") return "";
  return outputOf(excerpt(command), command, [], { shell: true, env: environmentOf(env) });
}

function exec(env: ValueMap, command: Value, words: Value = [], options: Value = new Map()): Value {
  if (typeof command !== "string" || !Array.isArray(words) || !(options instanceof Map)) {
    return refuse("exec", command, words, options);
  }
  const unknown = Array.from(options.keys()).find((name) => !EXEC_OPTIONS.includes(name));
  if (unknown !== undefined) return new ErrorValue(`exec has no option ${excerpt(unknown)}`);

  const listed = options.get("env");
  const spawning = {
    env: listed === undefined ? environmentOf(env) : listedEnvironment(listed),
    cwd: fieldText(options.get("dir")),
    input: textToBytes(textOf(options.get("stdin_string"))),
  };
  const withErrors = options.get("combined_output") === true;
  return outputOf(excerpt(command), command, words.map(textOf), spawning, withErrors);
}

export const processFunctions: FunctionDefinition[] = [
  {
    name: "system",
    class: "system",
    arity: 1,
    hasSideEffects: true,
    help: "Runs a shell command, and gives its output without the last line ends, or an error if it fails. In the library it needs `allowShell`. Use `exec` to pass on data, which a shell would take for code.",
    examples: [['system("echo a b | tr a-z A-Z")', '"A B"']],
    create: startingProcesses("system", system),
  },
  {
    name: "exec",
    class: "system",
    arity: [1, 3],
    hasSideEffects: true,
    help: '`exec(program, arguments, options)` is like `system`, but uses no shell. The options are "env" (an array of `NAME=value`), "dir", "stdin_string", and "combined_output" to add its standard error.',
    examples: [
      ['exec("echo", ["$HOME", "*"])', '"$HOME *"'],
      ['exec("sort", [], {"stdin_string": "b\\na\\n"})', '"a\\nb"'],
    ],
    create: startingProcesses("exec", exec),
  },
];
