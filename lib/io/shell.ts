import type * as ChildProcess from "node:child_process";
import type { Readable, Writable } from "node:stream";
import type * as Tty from "node:tty";
import { require } from "../packages.js";

export type Child = ChildProcess.ChildProcessByStdio<Writable, Readable, null>;

export const SHELL_HINT =
  "Starting a process needs the option allowShell, and is what --no-shell forbids.";

const STANDARD_ERROR = 2;

interface ShellOptions {
  /** Passed to the script as `$1`, so that the shell does not split or expand it. */
  readonly parameter?: string;
  readonly env?: NodeJS.ProcessEnv;
}

export function startShell(script: string, { parameter, env }: ShellOptions): Child {
  const { spawn } = require("node:child_process") as typeof ChildProcess;
  // A process group of its own lets all the programs of a pipeline be ended together, but takes
  // away the terminal, which they need in order to prompt and to hear Ctrl-C.
  const detached = !(require("node:tty") as typeof Tty).isatty(STANDARD_ERROR);
  const shell = parameter === undefined;
  const [command, ...words] = shell ? [script] : ["sh", "-c", script, "sh", parameter];
  return spawn(command, words, { shell, env, detached, stdio: ["pipe", "pipe", "inherit"] });
}

export function endShell(child: Child, signal: NodeJS.Signals): void {
  if (child.pid === undefined) return;
  try {
    process.kill(-child.pid, signal);
  } catch {
    // The process has no group of its own, or has just ended.
    child.kill(signal);
  }
}
