// Gives a file new contents, so that at every moment it has either all the old or all the new.
import { constants, rmSync } from "node:fs";
import { access, type FileHandle, open, realpath, rename, stat } from "node:fs/promises";
import { dirname } from "node:path";
import { ioError } from "../../errors/io-error.js";
import { MillraceError } from "../../errors/millrace-error.js";
import { copyPermissions, temporaryPathFor } from "../../io/replacement.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** The status that a shell gives a process which SIGHUP has ended. */
const HANGUP_STATUS = 129;

/** The file that a path leads to, so that a link stays a link. It must be one that can be replaced. */
export async function replaceableFile(path: string): Promise<string> {
  try {
    const target = await realpath(path);
    if (!(await stat(target)).isFile()) {
      throw new MillraceError("IO_FAILED", "cannot replace: it is not a plain file", {
        file: path,
      });
    }
    await access(dirname(target), constants.W_OK);
    return target;
  } catch (cause) {
    throw ioError("replace", path, cause);
  }
}

export async function replaceFile(path: string, contents: AsyncIterable<Buffer>): Promise<void> {
  const temporary = new TemporaryFile(await replaceableFile(path));
  try {
    for await (const chunk of contents) await temporary.write(chunk);
    await temporary.commit();
  } catch (cause) {
    throw isSystemError(cause) ? ioError("replace", path, cause) : cause;
  } finally {
    await temporary.discard();
  }
}

function isSystemError(error: unknown): boolean {
  return error instanceof Error && "syscall" in error;
}

/** A file that will replace its target, and is removed if the process ends before that. */
class TemporaryFile {
  private readonly path: string;
  private file: FileHandle | undefined;

  constructor(private readonly target: string) {
    this.path = temporaryPathFor(target);
  }

  async write(chunk: Buffer): Promise<void> {
    await (await this.opened()).writeFile(chunk);
  }

  async commit(): Promise<void> {
    const file = await this.opened();
    await copyPermissions(file, await stat(this.target));
    await file.sync();
    await file.close();
    await rename(this.path, this.target);
  }

  async discard(): Promise<void> {
    this.remove();
    await this.file?.close();
  }

  /**
   * Opens the file at the first write. Opening adds signal listeners, and once there are any,
   * Ctrl-C can no longer stop a program that is stuck in a loop.
   */
  private async opened(): Promise<FileHandle> {
    if (this.file) return this.file;
    for (const signal of SIGNALS) process.on(signal, this.dieOf);
    process.on("exit", this.remove);
    return (this.file = await open(this.path, "wx", 0o600));
  }

  private readonly remove = (): void => {
    rmSync(this.path, { force: true });
    for (const signal of SIGNALS) process.off(signal, this.dieOf);
    process.off("exit", this.remove);
  };

  private readonly dieOf = (signal: NodeJS.Signals): void => {
    this.remove();
    // Windows reports a closed console as SIGHUP, but cannot send that signal.
    if (process.platform === "win32" && signal === "SIGHUP") process.exit(HANGUP_STATUS);
    process.kill(process.pid, signal);
  };
}
