import { type FileHandle, open } from "node:fs/promises";
import { ioError } from "../errors/io-error.js";
import type { Step, Work } from "../stream/step.js";
import { InputGuard } from "./input-guard.js";

/** Writes bytes to a file. */
export class FileStep implements Step {
  readonly hasSideEffects = true;
  private file: Promise<FileHandle> | undefined;

  constructor(
    private readonly path: string,
    private readonly pathsBeingRead: () => readonly string[],
  ) {}

  write(bytes: Buffer): Work<never> {
    return bytes.length === 0 ? [] : [this.use((file) => file.writeFile(bytes))];
  }

  end(): Work<never> {
    return [this.use((file) => file.close())];
  }

  async close(): Promise<void> {
    // A failure to open or to close has been reported by `use`.
    await this.file?.then((file) => file.close()).catch(() => undefined);
  }

  private async open(): Promise<FileHandle> {
    new InputGuard(this.pathsBeingRead).refuseToOverwrite(this.path);
    return open(this.path, "w");
  }

  private async use(action: (file: FileHandle) => Promise<void>): Promise<void> {
    try {
      await action(await (this.file ??= this.open()));
    } catch (cause) {
      throw ioError("write", this.path, cause);
    }
  }
}
