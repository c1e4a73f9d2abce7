import { type FileHandle, open } from "node:fs/promises";
import { ioError } from "../../errors/io-error.js";
import { type PieceCompressor, pieceCompressorFor } from "../../io/codecs/compress-step.js";
import type { Work } from "../../stream/step.js";
import type { Sink } from "./output.js";

/** How many files stay open. The others are opened for each write. */
const MOST_KEPT_OPEN = 64;

/** Output for the others waits until it takes this much memory, or for this long. */
const MOST_WAITING = 32 << 20;
const LONGEST_WAIT_MS = 1000;

/** About what a buffer takes beside its bytes. */
const CHUNK_OVERHEAD = 100;

const WRITES_AT_ONCE = 8;

interface File {
  readonly path: string;
  readonly compress: PieceCompressor;
  appends: boolean;
  chunks: Buffer[];
  handle?: FileHandle;
}

/** Writes to any number of files with a bounded number of them open. */
export class FileSinks {
  private readonly keptOpen = new Set<File>();
  private readonly waiting = new Set<File>();
  private waitingSize = 0;
  private timer: NodeJS.Timeout | undefined;
  /** Writes run one after another. If one that the timer started fails, the next reports it. */
  private queue: Promise<void> = Promise.resolve();

  add(path: string, appends: boolean): Sink {
    const file: File = { path, compress: pieceCompressorFor(path), appends, chunks: [] };
    this.waiting.add(file);
    return {
      write: (bytes) => {
        if (this.keptOpen.size < MOST_KEPT_OPEN) this.keptOpen.add(file);
        this.append(file, bytes);
        return this.waitingSize > MOST_WAITING ? [this.write(this.waiting)] : [];
      },
      end: () => {
        this.keptOpen.delete(file);
        this.waiting.add(file);
        return file.handle ? [this.write([file])] : [];
      },
      abandon: (rest) => {
        for (const bytes of rest) this.append(file, bytes);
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

  /** Writes what is waiting, also for the files that are not kept open. */
  writeAll(): Work<never> {
    clearTimeout(this.timer);
    this.timer = undefined;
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

  private append(file: File, bytes: Buffer): void {
    file.chunks.push(bytes);
    this.waitingSize += bytes.length + CHUNK_OVERHEAD;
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
    const { path } = file;
    const chunks = file.chunks.splice(0);
    const bytes = Buffer.concat(chunks);
    this.waiting.delete(file);
    this.waitingSize -= bytes.length + chunks.length * CHUNK_OVERHEAD;
    try {
      const handle = (file.handle ??= await open(path, file.appends ? "a" : "w"));
      file.appends = true;
      try {
        await handle.writeFile(await file.compress(bytes));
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
