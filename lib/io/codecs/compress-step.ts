import { promisify } from "node:util";
import { MillraceError } from "../../errors/millrace-error.js";
import type { Step } from "../../stream/step.js";
import { deflater, loadZlib } from "./zlib.js";
import { type Compression, compressionOfName } from "./compression.js";

/** The steps, if any, that compress a writer's output on its way to a file. */
export function compressSteps(compression: Compression, file: string): Step[] {
  if (compression === "none") return [];
  checkWritable(compression, file);
  let filter = deflater(compression);
  let holdsBytes = false;
  const step: Step = {
    checkpointing: {
      // A gzip file can be made whole by ending a member, but a zlib file has only one.
      hold: () => (compression === "zlib" ? () => !holdsBytes : undefined),
      *commit() {
        if (!holdsBytes) return;
        yield* step.end();
        filter.close();
        filter = deflater(compression);
      },
    },
    write(bytes: Buffer) {
      holdsBytes ||= bytes.length > 0;
      return filter.write(bytes);
    },
    end() {
      holdsBytes = false;
      return filter.end();
    },
    close() {
      filter.close();
    },
  };
  return [step];
}

/** Makes a gzip member of each piece, so that the file is whole whenever the process is killed. */
export function gzipPiecesStep(): Step {
  return {
    write: (bytes: Buffer) => (bytes.length > 0 ? [loadZlib().gzipSync(bytes)] : []),
    end: () => [],
  };
}

/** Compresses one piece of a file by itself. */
export type PieceCompressor = (bytes: Buffer) => Buffer | Promise<Buffer>;

/**
 * For a file that is appended to piece by piece. Its name decides. A gzip file may be many members
 * in a row, but other programs read only the first member of a zlib file, so that name is refused.
 */
export function pieceCompressorFor(file: string): PieceCompressor {
  const compression = compressionOfName(file);
  if (compression === "none") return (bytes) => bytes;
  if (compression === "gzip") return promisify(loadZlib().gzip);
  checkWritable(compression, file);
  throw new MillraceError("UNSUPPORTED", "zlib cannot be written piece by piece", {
    file,
    hint: "Write gzip, under a name that ends in .gz.",
  });
}

export function checkWritable(
  compression: Compression,
  file: string,
): asserts compression is "gzip" | "zlib" | "none" {
  if (compression !== "bzip2" && compression !== "zstd") return;
  throw new MillraceError("UNSUPPORTED", `${compression} can be read, but not written`, {
    file,
    hint: `Write gzip, or pipe the output through the ${compression} program.`,
  });
}
