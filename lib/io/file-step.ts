import { type FileHandle, mkdir, open, realpath, rename, rm, stat } from "node:fs/promises";
import { dirname } from "node:path";
import { ioError } from "../errors/io-error.js";
import type { Checkpointing } from "../stream/barriers/barrier.js";
import { warnOfHolding } from "../stream/barriers/verb-checkpointing.js";
import type { Host, Step, Work } from "../stream/step.js";
import { InputGuard } from "./input-guard.js";
import { copyPermissions, temporaryPathFor } from "./replacement.js";

export interface FileMode {
  readonly append: boolean;
  readonly mkdir: boolean;
  readonly atomic: boolean;
}

/** Writes bytes to a file. */
export class FileStep implements Step {
  readonly hasSideEffects = true;
  readonly checkpointing: Checkpointing = {
    restore: () => {
      this.isBehindCheckpoint = true;
    },
    hold: () => {
      if (!this.temporary) return undefined;
      warnOfHolding("an atomic file", this.host, "Use append instead.");
      return () => !this.temporary;
    },
    // After a power cut, the checkpoint must not be further on than this file.
    commit: () => (this.isUnsynced ? [this.use((file) => this.sync(file))] : []),
  };
  private file: Promise<FileHandle> | undefined;
  /** The temporary file that is written in place of the target, until it takes the target's name. */
  private temporary: { readonly path: string; readonly target: string } | undefined;
  private isBehindCheckpoint = false;
  private isUnsynced = false;

  constructor(
    private readonly path: string,
    private readonly mode: FileMode,
    private readonly host: Host,
  ) {}

  write(bytes: Buffer): Work<never> {
    if (bytes.length === 0) return [];
    this.isUnsynced = true;
    return [this.use((file) => file.writeFile(bytes))];
  }

  end(): Work<never> {
    return [this.use((file) => this.finish(file))];
  }

  async close(): Promise<void> {
    // A failure to open or to close has been reported by `use`.
    await this.file?.then((file) => file.close()).catch(() => undefined);
    if (this.temporary) await rm(this.temporary.path, { force: true });
  }

  private async open(): Promise<FileHandle> {
    const { path, mode } = this;
    if (mode.mkdir) await mkdir(dirname(path), { recursive: true });
    if (mode.atomic) return this.openTemporary();
    new InputGuard(() => this.host.pathsBeingRead()).refuseToOverwrite(path);
    return open(path, mode.append ? "a" : "w");
  }

  private async openTemporary(): Promise<FileHandle> {
    const stats = await stat(this.path).catch(() => undefined);
    if (stats && !stats.isFile()) throw new Error("only a plain file can be replaced atomically");
    const target = stats ? await realpath(this.path) : this.path;
    const path = temporaryPathFor(target);
    const file = await open(path, "wx", stats ? 0o600 : 0o666);
    this.temporary = { path, target };
    if (stats) await copyPermissions(file, stats);
    return file;
  }

  private async finish(file: FileHandle): Promise<void> {
    if (this.temporary || this.isBehindCheckpoint) await this.sync(file);
    await file.close();
    if (this.temporary) await rename(this.temporary.path, this.temporary.target);
    this.temporary = undefined;
  }

  /** A pipe or a device cannot be synced. */
  private async sync(file: FileHandle): Promise<void> {
    this.isUnsynced = false;
    if ((await file.stat()).isFile()) await file.datasync();
  }

  private async use(action: (file: FileHandle) => Promise<void>): Promise<void> {
    try {
      await action(await (this.file ??= this.open()));
    } catch (cause) {
      throw ioError("write", this.path, cause);
    }
  }
}
