// A file that is being written in the staging folder, under a name that nothing else has.
import type * as Crypto from "node:crypto";
import { closeSync, openSync, rmSync, writeSync } from "node:fs";
import { join } from "node:path";
import { ioError } from "../../errors/io-error.js";
import { require } from "../../packages.js";
import type { Work } from "../../stream/step.js";

/** A finished file, by its name in the staging folder. */
export interface Staged {
  readonly name: string;
  readonly records: number;
  readonly bytes: number;
}

export function uniqueName(): string {
  return (require("node:crypto") as typeof Crypto).randomUUID();
}

/** Each attempt at a part has a file of its own, so one that was given up can spoil no other. */
export class StagedFile {
  records = 0;
  private bytes = 0;
  private readonly name = uniqueName();
  private readonly path: string;
  private descriptor: number | undefined;

  constructor(folder: string) {
    this.path = join(folder, this.name);
  }

  /** Writes what a writer gives. Without a record there is no file. */
  *take(work: Work<Buffer>): Work<never> {
    for (const output of work) {
      if (output instanceof Promise) yield output;
      else if (this.records > 0) this.write(output);
    }
  }

  finish(): Staged | undefined {
    const { descriptor, name, records, bytes } = this;
    if (descriptor === undefined) return undefined;
    this.descriptor = undefined;
    // A network file system may report a failed write only now.
    this.attempt(() => {
      closeSync(descriptor);
    });
    return { name, records, bytes };
  }

  /** Removes the file unless it was finished. */
  discard(): void {
    if (this.descriptor === undefined) return;
    try {
      this.finish();
      rmSync(this.path);
    } catch {
      // The file goes with its folder when the job ends.
    }
  }

  private write(chunk: Buffer): void {
    this.attempt(() => {
      this.descriptor ??= openSync(this.path, "wx");
      for (let done = 0; done < chunk.length;) done += writeSync(this.descriptor, chunk, done);
    });
    this.bytes += chunk.length;
  }

  private attempt(action: () => void): void {
    try {
      action();
    } catch (cause) {
      throw ioError("write", this.path, cause);
    }
  }
}
