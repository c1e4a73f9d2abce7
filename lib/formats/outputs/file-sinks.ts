import { type FileHandle, open } from "node:fs/promises";
import { promisify } from "node:util";
import type * as Zlib from "node:zlib";
import { ioError } from "../../errors/io-error.js";
import { compressionOfName } from "../../io/compression.js";
import type { Work } from "../../stream/step.js";
import { require } from "../../values/packages.js";
import { textToBytes } from "../../values/utf8.js";
import type { Sink } from "./output.js";

/** How many files stay open. The others are opened for each write. */
const MOST_KEPT_OPEN = 64;

/** Text for the others waits until there is this much of it, or for this long. */
const MOST_WAITING = 8 << 20;
const LONGEST_WAIT_MS = 1000;

const WRITES_AT_ONCE = 8;

interface File {
  readonly path: string;
  appends: boolean;
  text: string;
  handle?: FileHandle;
}

/** Writes to any number of files with a bounded number of them open. */
export class FileSinks {
  private readonly keptOpen = new Set<File>();
  private readonly waiting = new Set<File>();
  private waitingSize = 0;
  private timer: NodeJS.Timeout | undefined;
  /** Writes follow each other, and one that the timer started fails the next. */
  private queue: Promise<void> = Promise.resolve();

  add(path: string, appends: boolean): Sink {
    const file: File = { path, appends, text: "" };
    this.waiting.add(file);
    return {
      write: (text) => {
        if (this.keptOpen.size < MOST_KEPT_OPEN) this.keptOpen.add(file);
        this.append(file, text);
        return this.waitingSize > MOST_WAITING ? [this.write(this.waiting)] : [];
      },
      end: () => {
        this.keptOpen.delete(file);
        this.waiting.add(file);
        return file.handle ? [this.write([file])] : [];
      },
      abandon: (rest) => {
        for (const text of rest) this.append(file, text);
      },
    };
  }

  *flush(): Work<never> {
    const due = [...this.keptOpen].filter((file) => this.waiting.has(file));
    if (due.length > 0) yield this.write(due);
    if (this.waiting.size === 0) return;
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.write(this.waiting).catch(() => undefined);
    }, LONGEST_WAIT_MS).unref();
  }

  end(): Work<never> {
    clearTimeout(this.timer);
    return [this.write(this.waiting)];
  }

  /** It runs after the end or after a failure, so it has nothing to report. */
  async close(): Promise<void> {
    clearTimeout(this.timer);
    await this.queue.catch(() => undefined);
    const files = new Set([...this.keptOpen, ...this.waiting]);
    this.keptOpen.clear();
    for (const file of files) await this.writeFile(file).catch(() => undefined);
  }

  private append(file: File, text: string): void {
    file.text += text;
    this.waitingSize += text.length;
    this.waiting.add(file);
  }

  private write(files: Iterable<File>): Promise<void> {
    const remaining = [...files].values();
    const writeRemaining = async (): Promise<void> => {
      for (const file of remaining) await this.writeFile(file);
    };
    return (this.queue = this.queue.then(async () => {
      const writers = Array.from({ length: WRITES_AT_ONCE }, writeRemaining);
      // All must have stopped before a failure lets `close` begin.
      await Promise.allSettled(writers);
      await Promise.all(writers);
    }));
  }

  private async writeFile(file: File): Promise<void> {
    const { path, text } = file;
    file.text = "";
    this.waiting.delete(file);
    this.waitingSize -= text.length;
    try {
      const handle = (file.handle ??= await open(path, file.appends ? "a" : "w"));
      file.appends = true;
      try {
        await handle.writeFile(await bytesFor(path, text));
      } finally {
        if (!this.keptOpen.has(file)) {
          file.handle = undefined;
          await handle.close();
        }
      }
    } catch (cause) {
      throw ioError("write", path, cause);
    }
  }
}

/** A gzip file may be many members in a row, so each write is packed by itself. */
async function bytesFor(path: string, text: string): Promise<Buffer> {
  const bytes = textToBytes(text);
  if (compressionOfName(path) !== "gzip") return bytes;
  return promisify((require("node:zlib") as typeof Zlib).gzip)(bytes);
}
