import type { Settings } from "../stream/settings.js";
import type { Work } from "../stream/step.js";
import { textToBytes } from "../text/utf8.js";
import type { ByteFilter } from "./byte-filter.js";
import { type Compression, compressionOfName } from "./codecs/compression.js";
import { Decompressor } from "./codecs/decompressor.js";
import { isUrl } from "./http/url.js";
import { type Prepipe, prepipeFilter, prepipeOf, type PrepipeOptions } from "./prepipe.js";

export interface Packing {
  readonly prepipe: Prepipe | undefined;
  readonly compression: Compression | undefined;
  /** The compression if none is given and the first bytes show none. */
  readonly fallback: Compression;
  /** The reader is that of a binary format, and takes bytes that a text reader would refuse. */
  readonly isBinary?: boolean;
}

export const NOT_PACKED: Packing = { prepipe: undefined, compression: "none", fallback: "none" };

/** A prepipe takes the place of the compression that is given, or that a file's name suggests. */
export function packingOf(
  options: PrepipeOptions & Pick<Packing, "compression">,
  settings: Settings,
  fileName = "",
): Packing {
  const prepipe = prepipeOf(options, settings);
  if (prepipe) return { prepipe, compression: undefined, fallback: "none" };
  // A server may unpack a file as it sends it, so the name of a URL does not tell.
  const fallback = isUrl(fileName) ? "none" : compressionOfName(fileName);
  return { prepipe, compression: options.compression, fallback };
}

/** Takes the chunks of one input through its prepipe and its decompression. */
export class Unpacker {
  private readonly decompressor: Decompressor;
  private command: ByteFilter | undefined;
  /**
   * Whether strings must be turned into bytes. Otherwise they skip this step, which would put them
   * out of order once bytes have come.
   */
  private takesBytes: boolean;

  constructor(private readonly packing: Packing) {
    this.decompressor = new Decompressor(packing.compression, packing.fallback, packing.isBinary);
    this.takesBytes = packing.prepipe !== undefined || packing.compression !== undefined;
  }

  /** Whether it is known to give out each chunk as it is, and to keep none. */
  get passesThrough(): boolean {
    return this.packing.prepipe === undefined && this.decompressor.isPlain;
  }

  write(chunk: Buffer | string): Work<Buffer | string> {
    if (typeof chunk === "string" && !this.takesBytes) return [chunk];
    this.takesBytes = true;
    const bytes = typeof chunk === "string" ? textToBytes(chunk) : chunk;
    const command = this.startedCommand();
    return command ? this.decompress(command.write(bytes)) : this.decompressor.write(bytes);
  }

  *end(): Work<Buffer> {
    yield* this.decompress(this.startedCommand()?.end() ?? []);
    yield* this.decompressor.end();
  }

  close(): void {
    this.command?.close();
    this.decompressor.close();
  }

  private startedCommand(): ByteFilter | undefined {
    const { prepipe } = this.packing;
    return prepipe && (this.command ??= prepipeFilter(prepipe));
  }

  private *decompress(work: Work<Buffer>): Work<Buffer> {
    for (const output of work) {
      if (output instanceof Promise) yield output;
      else yield* this.decompressor.write(output);
    }
  }
}
