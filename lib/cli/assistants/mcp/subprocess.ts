// Runs a command line of an assistant's in a process of its own, which can be stopped at any point.
import type * as ChildProcess from "node:child_process";
import { once } from "node:events";
import type { Readable } from "node:stream";
import { ioError } from "../../../errors/io-error.js";
import { require } from "../../../packages.js";
import { ROOT_VARIABLE } from "../../confinement.js";

export interface Runner {
  /** The path of the command's own script. */
  readonly script: string;
  readonly root: string;
  /** In seconds. */
  readonly timeout: number;
  readonly maxOutputBytes: number;
}

export interface RunRequest {
  readonly args: readonly string[];
  readonly input?: string;
  /** In seconds. It can only shorten the runner's own. */
  readonly timeout?: number;
  readonly signal: AbortSignal;
}

export interface RunResult {
  /** It is -1 if the command was stopped. */
  readonly exit_code: number;
  readonly stdout: string;
  readonly stderr: string;
  readonly stdout_truncated: boolean;
  readonly stderr_truncated: boolean;
  readonly timed_out: boolean;
  /** The failure, as --errors-json gives it. */
  readonly error?: Failure;
}

interface Failure {
  readonly error: string;
  readonly kind: string;
  readonly hint?: string;
}

/** The milliseconds that a command gets to remove its temporary file before it is killed. */
const GRACE = 1000;

export async function runSubprocess(request: RunRequest, runner: Runner): Promise<RunResult> {
  request.signal.throwIfAborted();
  const child = start(request.args, runner);
  // A command need not read its input.
  child.stdin.on("error", () => undefined).end(request.input);
  const stdout = new Capture(child.stdout, runner.maxOutputBytes);
  const stderr = new Capture(child.stderr, runner.maxOutputBytes);

  const seconds = Math.min(request.timeout ?? Infinity, runner.timeout);
  const deadline = AbortSignal.timeout(Math.ceil(seconds * 1000));
  const code = await exitOf(child, [deadline, request.signal]);
  const timedOut = code === null && deadline.aborted;
  return {
    exit_code: code ?? -1,
    stdout: stdout.text,
    stderr: stderr.text,
    stdout_truncated: stdout.isTruncated,
    stderr_truncated: stderr.isTruncated,
    timed_out: timedOut,
    error: timedOut ? timeoutFailure(seconds) : code === 1 ? failureIn(stderr.text) : undefined,
  };
}

function start(
  args: readonly string[],
  { script, root }: Runner,
): ChildProcess.ChildProcessWithoutNullStreams {
  const { spawn } = require("node:child_process") as typeof ChildProcess;
  const env = { ...process.env, [ROOT_VARIABLE]: root, MLR_ERRORS_JSON: "1", MLR_NO_COLOR: "1" };
  try {
    return spawn(process.execPath, [script, ...args], { cwd: root, env });
  } catch (cause) {
    throw ioError("start the command", undefined, cause);
  }
}

/** Waits for the exit code, and stops the process if one of the signals aborts first. */
async function exitOf(
  child: ChildProcess.ChildProcess,
  signals: readonly AbortSignal[],
): Promise<number | null> {
  const stop = (): void => {
    child.kill("SIGTERM");
    setTimeout(() => child.kill("SIGKILL"), GRACE).unref();
  };
  for (const signal of signals) signal.addEventListener("abort", stop);
  try {
    await once(child, "close");
    return child.exitCode;
  } finally {
    for (const signal of signals) signal.removeEventListener("abort", stop);
  }
}

function timeoutFailure(seconds: number): Failure {
  return {
    error: `the command was stopped at its time limit of ${seconds} s`,
    kind: "timeout",
    hint: "Try it on fewer records, or start the server with a longer --timeout.",
  };
}

/** The failure is the last thing on standard error, after any warnings. */
function failureIn(stderr: string): Failure | undefined {
  const start = stderr.lastIndexOf('{\n  "error": ');
  try {
    return start < 0 ? undefined : (JSON.parse(stderr.slice(start)) as Failure);
  } catch {
    // The output limit has cut it short.
    return undefined;
  }
}

/** Keeps the start of a stream. The rest is read and dropped, so that the command can finish. */
class Capture {
  text = "";
  isTruncated = false;

  constructor(stream: Readable, limit: number) {
    // A streaming decoder holds back a character that the limit cuts in two.
    const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
    let room = limit;
    stream.on("data", (chunk: Buffer) => {
      const kept = chunk.subarray(0, room);
      this.text += decoder.decode(kept, { stream: true });
      this.isTruncated ||= kept.length < chunk.length;
      room -= kept.length;
    });
  }
}
