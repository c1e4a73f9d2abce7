import type * as ChildProcess from "node:child_process";
import type { Readable, Writable } from "node:stream";
import type * as Tty from "node:tty";
import { require } from "../packages.js";

export type Child = ChildProcess.ChildProcessByStdio<Writable, Readable, null>;

export const SHELL_HINT =
  "Starting a process needs the option allowShell, and is what --no-shell forbids.";

const STANDARD_ERROR = 2;

/** The variable in which cmd.exe, which has no `$1`, is given the parameter. */
const PARAMETER_VARIABLE = "MILLRACE_PARAMETER";

interface ShellOptions {
  /** A last argument for the script, passed so that the shell does not split or expand it. */
  readonly parameter?: string;
  readonly env?: NodeJS.ProcessEnv;
}

export function startShell(script: string, options: ShellOptions): Child {
  const { spawn } = require("node:child_process") as typeof ChildProcess;
  const launch = process.platform === "win32" ? forWindows : forPosix;
  const { command, words = [], ...spawning } = launch(script, options);
  return spawn(command, words, { ...spawning, stdio: ["pipe", "pipe", "inherit"] });
}

interface Launch extends Omit<ChildProcess.SpawnOptions, "stdio"> {
  readonly command: string;
  readonly words?: string[];
}

function forPosix(script: string, { parameter, env }: ShellOptions): Launch {
  // A process group of its own lets all the programs of a pipeline be ended together, but takes
  // away the terminal, which they need in order to prompt and to hear Ctrl-C.
  const detached = !(require("node:tty") as typeof Tty).isatty(STANDARD_ERROR);
  if (parameter === undefined) return { command: script, shell: true, env, detached };
  return { command: "sh", words: ["-c", `${script} "$1"`, "sh", parameter], env, detached };
}

/** On Windows a detached process would get a console window of its own, so none is detached. */
function forWindows(script: string, { parameter, env = process.env }: ShellOptions): Launch {
  if (parameter === undefined) return { command: script, shell: true, env };
  // cmd.exe expands a variable once, and the name of a file on Windows cannot hold a quote.
  const command = `${script} "%${PARAMETER_VARIABLE}%"`;
  return { command, shell: true, env: { ...env, [PARAMETER_VARIABLE]: parameter } };
}

export function endShell(child: Child, signal: NodeJS.Signals): void {
  if (child.pid === undefined) return;
  if (process.platform === "win32") {
    // Windows has no process groups, and ending cmd.exe alone would leave its programs running.
    const { execFile } = require("node:child_process") as typeof ChildProcess;
    execFile("taskkill", ["/pid", String(child.pid), "/t", "/f"], () => child.kill(signal));
    return;
  }
  try {
    process.kill(-child.pid, signal);
  } catch {
    // The process has no group of its own, or has just ended.
    child.kill(signal);
  }
}
