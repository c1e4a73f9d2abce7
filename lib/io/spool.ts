import type { RandomAccess } from "./random-access.js";
import { SpillFile } from "./spill-file.js";

/** A smaller input is not worth a file. */
const MEMORY_SIZE = 4 << 20;

/** Keeps the bytes of a pipe, so that they can be read in any order. */
export class Spool implements RandomAccess {
  size = 0;
  private held: Buffer[] = [];
  private file: SpillFile | undefined;

  add(bytes: Buffer): void {
    this.size += bytes.length;
    if (this.size <= MEMORY_SIZE) {
      // Whoever wrote the bytes may use their buffer again.
      this.held.push(Buffer.from(bytes));
      return;
    }
    this.file ??= new SpillFile();
    for (const chunk of [...this.held.splice(0), bytes]) this.file.append(chunk);
  }

  read(position: number, length: number): Promise<Buffer> {
    return new Promise((resolve) => {
      if (this.held.length > 1) this.held = [Buffer.concat(this.held)];
      const whole = this.held.at(0) ?? Buffer.alloc(0);
      resolve(this.file?.read({ position, length }) ?? whole.subarray(position, position + length));
    });
  }

  close(): void {
    this.file?.close();
    this.file = undefined;
    this.held = [];
  }
}
