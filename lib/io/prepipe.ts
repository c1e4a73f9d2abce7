// Input that goes through a command of the user's first.
import { createReadStream } from "node:fs";
import { PassThrough, type Readable, type Writable } from "node:stream";
import { ioError } from "../errors/io-error.js";
import { excerpt, MillraceError } from "../errors/millrace-error.js";
import { notAllowed } from "../sandbox/gate.js";
import type { Settings } from "../stream/settings.js";
import { type ByteFilter, StreamFilter } from "./byte-filter.js";
import { type ByteInput, type InputSource, localPath, nameOf, openInput } from "./input.js";
import { endShell, SHELL_HINT, startShell } from "./shell.js";

export interface Prepipe {
  readonly command: string;
  /** It takes the file's name as its last argument, instead of the bytes as standard input. */
  readonly takesName: boolean;
}

export interface PrepipeOptions {
  readonly prepipe: string | undefined;
  readonly prepipex: string | undefined;
}

export function prepipeOf(options: PrepipeOptions, settings: Settings): Prepipe | undefined {
  const command = options.prepipex ?? options.prepipe;
  if (command === undefined) return undefined;
  if (settings.sandbox) throw notAllowed(`the prepipe ${excerpt(command)}`);
  if (!settings.allowShell) {
    throw new MillraceError("SHELL_NOT_ALLOWED", `cannot run the prepipe ${excerpt(command)}`, {
      hint: SHELL_HINT,
    });
  }
  return { command, takesName: options.prepipex !== undefined };
}

/** What the command makes of a file or a stream. */
export function openPrepiped(source: InputSource, { command, takesName }: Prepipe): ByteInput {
  if (takesName && typeof source === "string") {
    const path = localPath(source);
    const { input, output } = start(command, path.startsWith("-") ? `./${path}` : path);
    input.end();
    return openInput(output);
  }
  const bytes = typeof source === "string" ? createReadStream(localPath(source)) : source;
  const { input, output } = start(command);
  bytes.on("error", (cause: unknown) => output.destroy(ioError("read", nameOf(source), cause)));
  output.on("close", () => bytes.destroy());
  bytes.pipe(input);
  return openInput(output);
}

/** The command as a filter for bytes that are written to a stage. */
export function prepipeFilter({ command }: Prepipe): ByteFilter {
  const { input, output } = start(command);
  return new StreamFilter(input, output);
}

/** The output fails if the command does, and closing it ends the command. */
function start(command: string, parameter?: string): { input: Writable; output: Readable } {
  const child = startShell(command, { parameter });
  const output = child.stdout.pipe(new PassThrough(), { end: false });
  const fail = (how: string, cause?: unknown): void => {
    const reason = `the prepipe ${excerpt(command)} ${how}`;
    output.destroy(new MillraceError("IO_FAILED", reason, { cause }));
  };
  let isRunning = true;
  // A command such as `head` need not read all of its input.
  child.stdin.on("error", () => undefined);
  child.on("error", (cause) => {
    fail("could not be started", cause);
  });
  child.on("close", (status, signal) => {
    isRunning = false;
    if (status === 0) output.end();
    else fail(signal ? `was ended by ${signal}` : `failed with status ${String(status)}`);
  });
  output.on("close", () => {
    if (isRunning) endShell(child, "SIGTERM");
    child.stdin.destroy();
    child.stdout.destroy();
  });
  return { input: child.stdin, output };
}
