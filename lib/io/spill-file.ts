import type * as Crypto from "node:crypto";
import { closeSync, openSync, readSync, unlinkSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ioError } from "../errors/io-error.js";
import { require } from "../packages.js";

/** Where a block lies in the file. */
export interface Extent {
  readonly position: number;
  readonly length: number;
}

/**
 * A temporary file of blocks. It is unlinked as soon as it is open, so it disappears however the
 * process ends.
 */
export class SpillFile {
  private readonly folder = tmpdir();
  private readonly descriptor: number;
  private size = 0;

  constructor() {
    const { randomUUID } = require("node:crypto") as typeof Crypto;
    const path = join(this.folder, `millrace-${randomUUID()}`);
    this.descriptor = this.attempt(() => {
      const descriptor = openSync(path, "wx+", 0o600);
      unlinkSync(path);
      return descriptor;
    });
  }

  append(block: Buffer): Extent {
    const position = this.size;
    for (let done = 0; done < block.length;) {
      done += this.attempt(() =>
        writeSync(this.descriptor, block, done, block.length - done, position + done),
      );
    }
    this.size += block.length;
    return { position, length: block.length };
  }

  read({ position, length }: Extent): Buffer {
    const block = Buffer.allocUnsafeSlow(length);
    this.attempt(() => {
      if (readSync(this.descriptor, block, 0, length, position) < length) {
        throw new Error("it is cut short");
      }
    });
    return block;
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private attempt<T>(action: () => T): T {
    try {
      return action();
    } catch (cause) {
      throw ioError("keep records in a temporary file", this.folder, cause);
    }
  }
}
