import { Readable } from "node:stream";
import { type Extent, SpillFile } from "../../io/spill-file.js";

/** The contents of one file that is being made. */
export interface Contents {
  add(bytes: Buffer): void;
  /** What was added, as Vinyl takes it. It can be asked for once. */
  take(): Buffer | Readable;
}

/** Keeps the outputs of one run until it has ended: in memory, or for streams in a temporary file. */
export class OutputStore {
  private file: SpillFile | undefined;
  /** The run itself, and each stream that has not closed. */
  private users = 1;

  constructor(private readonly givesStreams: boolean) {}

  contents(): Contents {
    return this.givesStreams ? this.onDisk() : inMemory();
  }

  /** Says that no more contents will be taken. The file goes when all streams have been read. */
  release(): void {
    if (--this.users === 0) this.file?.close();
  }

  private onDisk(): Contents {
    const file = (this.file ??= new SpillFile());
    const extents: Extent[] = [];
    function* blocks(): Generator<Buffer> {
      for (const extent of extents) yield file.read(extent);
    }
    return {
      add(bytes) {
        if (bytes.length > 0) extents.push(file.append(bytes));
      },
      take: () => {
        this.users++;
        return Readable.from(blocks(), { objectMode: false }).on("close", () => {
          this.release();
        });
      },
    };
  }
}

function inMemory(): Contents {
  const chunks: Buffer[] = [];
  return {
    add(bytes) {
      chunks.push(bytes);
    },
    take: () => Buffer.concat(chunks.splice(0)),
  };
}
