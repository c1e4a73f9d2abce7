import { MillraceError } from "../../errors/millrace-error.js";
import type { Work } from "../../stream/step.js";
import type { ByteFilter } from "../byte-filter.js";
import { binaryFormatOf, describeBinary, isZip, mayBecomeBinary } from "../signatures.js";
import { unbzip2 } from "./bzip2.js";
import { CutOff, PullingFilter } from "./pulling-filter.js";
import { Inflater } from "./zlib.js";
import { unzstd } from "./zstd.js";
import { type Archive, type Compression, compressionOfBytes } from "./compression.js";

const ARCHIVE_HINTS: Record<Archive, string> = {
  zip: "Read a workbook with --ixlsx (readXlsx), or unpack an archive with --prepipex 'unzip -p' (prepipex).",
  xz: "Unpack it with --prepipe 'xz -dc' (prepipe).",
};

/** Unpacks one input, or passes it through if it is not compressed. */
export class Decompressor implements ByteFilter {
  private head: Buffer = Buffer.alloc(0);
  private codec: ByteFilter | undefined;
  private hasUnpacked = false;

  /**
   * If no compression is given, it is detected from the first bytes. `fallback` applies if they
   * show none.
   */
  constructor(
    private compression: Compression | undefined,
    private readonly fallback: Compression,
    private readonly isBinary = false,
  ) {}

  /** Whether the input has turned out not to be compressed. */
  get isPlain(): boolean {
    return this.compression === "none";
  }

  write(bytes: Buffer): Work<Buffer> {
    return this.compression === "none" ? [bytes] : this.unpack(bytes, false);
  }

  end(): Work<Buffer> {
    return this.unpack(Buffer.alloc(0), true);
  }

  close(): void {
    this.codec?.close();
  }

  private *unpack(more: Buffer, isLast: boolean): Work<Buffer> {
    let bytes = more;
    if (this.compression === undefined) {
      bytes = this.head = Buffer.concat([this.head, more]);
      this.compression = this.detect(isLast);
      if (this.compression === undefined) return;
    }
    if (this.compression === "none") {
      yield bytes;
      return;
    }
    this.codec ??= codecFor(this.compression);
    try {
      if (bytes.length > 0) yield* this.checked(this.codec.write(bytes));
      if (isLast) yield* this.checked(this.codec.end());
    } catch (cause) {
      if (cause instanceof MillraceError) throw cause;
      const isCutOff =
        cause instanceof CutOff || (cause as NodeJS.ErrnoException).code === "Z_BUF_ERROR";
      const fault = isCutOff ? "is cut off" : `is damaged, or is not ${this.compression}`;
      throw new MillraceError("IO_FAILED", `cannot unpack: the ${this.compression} data ${fault}`, {
        cause,
      });
    }
  }

  /** Passes on what the codec gives, unless it starts as a format that the reader cannot take. */
  private *checked(unpacked: Work<Buffer>): Work<Buffer> {
    for (const output of unpacked) {
      if (!this.hasUnpacked && !(output instanceof Promise) && output.length > 0) {
        this.hasUnpacked = true;
        if (!this.isBinary) refuseBinary(output);
      }
      yield output;
    }
  }

  private detect(isWhole: boolean): Compression | undefined {
    const { head, isBinary } = this;
    if (!isWhole && mayBecomeBinary(head)) return undefined;
    if (isBinary && (binaryFormatOf(head) !== undefined || isZip(head))) return "none";
    refuseBinary(head);
    const found = compressionOfBytes(head, isWhole);
    if (found === "zip" || found === "xz") {
      throw new MillraceError("UNSUPPORTED", `the input is in the ${found} format, and not text`, {
        hint: ARCHIVE_HINTS[found],
      });
    }
    return found === "none" ? this.fallback : found;
  }
}

function refuseBinary(head: Buffer): void {
  const format = binaryFormatOf(head);
  if (format === undefined) return;
  const { name, hint } = describeBinary(head, format);
  throw new MillraceError("WRONG_FORMAT", `the input is ${name}, and not text`, { hint });
}

function codecFor(compression: Exclude<Compression, "none">): ByteFilter {
  if (compression === "gzip" || compression === "zlib") return new Inflater(compression);
  return new PullingFilter(compression === "bzip2" ? unbzip2 : unzstd);
}
