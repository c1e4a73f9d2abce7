// Keeps a job from emptying a file that it reads, by whatever name or link.
import { fstatSync, statSync } from "node:fs";
import { MillraceError } from "../errors/millrace-error.js";
import { STANDARD_INPUT_PATH } from "../stream/pipes.js";

export class InputGuard {
  /** There may be thousands of inputs and of outputs, so each input is looked at once. */
  private inputs: Set<string | undefined> | undefined;

  constructor(private readonly pathsBeingRead: () => readonly string[]) {}

  refuseToOverwrite(path: string): void {
    const identity = identityOf(path);
    const paths = identity === undefined ? [] : this.pathsBeingRead();
    if (paths.length === 0 || !(this.inputs ??= new Set(paths.map(identityOf))).has(identity)) {
      return;
    }
    throw new MillraceError("BAD_OPTION", "cannot write a file that the same pipeline reads", {
      file: path,
      hint: "Write to another name, and rename it afterwards.",
    });
  }
}

export function isSameFile(a: string, b: string): boolean {
  const identity = identityOf(a);
  return identity !== undefined && identity === identityOf(b);
}

/** What tells a regular file from all others. Pipes, devices and missing files give nothing. */
function identityOf(path: string): string | undefined {
  try {
    const stats =
      path === STANDARD_INPUT_PATH
        ? fstatSync(0, { bigint: true })
        : statSync(path, { bigint: true, throwIfNoEntry: false });
    return stats?.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
  } catch {
    // The error is reported later, when the file is opened.
    return undefined;
  }
}
