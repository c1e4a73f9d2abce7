import { type FileHandle, mkdir, open, realpath, rename, rm, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { ioError } from "../errors/io-error.js";
import type { Checkpointing } from "../stream/barriers/barrier.js";
import { warnOfHolding } from "../stream/barriers/verb-checkpointing.js";
import type { Host, Step, Work } from "../stream/step.js";
import { InputGuard } from "./input-guard.js";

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
      if (!this.draft) return undefined;
      warnOfHolding("an atomic file", this.host, "Use append instead.");
      return () => !this.draft;
    },
    // After a power cut, the checkpoint must not be further on than this file.
    commit: () => (this.isUnsynced ? [this.use((file) => this.sync(file))] : []),
  };
  private file: Promise<FileHandle> | undefined;
  /** The temporary file that is written in place of the target, until it takes the target's name. */
  private draft: { readonly path: string; readonly target: string } | undefined;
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
    if (this.draft) await rm(this.draft.path, { force: true });
  }

  private async open(): Promise<FileHandle> {
    const { path, mode } = this;
    if (mode.mkdir) await mkdir(dirname(path), { recursive: true });
    if (mode.atomic) return this.openDraft();
    new InputGuard(() => this.host.pathsBeingRead()).refuseToOverwrite(path);
    return open(path, mode.append ? "a" : "w");
  }

  /** It stands beside the target, since a rename is atomic only within a file system. */
  private async openDraft(): Promise<FileHandle> {
    const stats = await stat(this.path).catch(() => undefined);
    if (stats && !stats.isFile()) throw new Error("only a plain file can be replaced atomically");
    const target = stats ? await realpath(this.path) : this.path;
    const unique = `${process.pid}-${Math.random().toString(36).slice(2)}`;
    const path = join(dirname(target), `.millrace-${unique}.tmp`);
    const file = await open(path, "wx", stats ? 0o600 : 0o666);
    this.draft = { path, target };
    if (stats) {
      // Only root may give a file away.
      await file.chown(stats.uid, stats.gid).catch(() => undefined);
      await file.chmod(stats.mode);
    }
    return file;
  }

  private async finish(file: FileHandle): Promise<void> {
    if (this.draft || this.isBehindCheckpoint) await this.sync(file);
    await file.close();
    if (this.draft) await rename(this.draft.path, this.draft.target);
    this.draft = undefined;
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
