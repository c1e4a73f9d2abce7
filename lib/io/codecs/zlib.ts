import type * as Zlib from "node:zlib";
import type { Work } from "../../stream/step.js";
import { require } from "../../packages.js";
import { type ByteFilter, StreamFilter } from "../byte-filter.js";

const OPTIONS = { chunkSize: 1 << 16 };

export function loadZlib(): typeof Zlib {
  return require("node:zlib") as typeof Zlib;
}

export function deflater(kind: "gzip" | "zlib"): ByteFilter {
  const { createGzip, createDeflate } = loadZlib();
  const stream = kind === "gzip" ? createGzip(OPTIONS) : createDeflate(OPTIONS);
  return new StreamFilter(stream, stream);
}

/**
 * Unpacks gzip or zlib data of several members. Node's streams silently drop what follows the
 * first, so a new stream is started for each.
 */
export class Inflater implements ByteFilter {
  private member: { stream: Zlib.Zlib; filter: StreamFilter; given: number } | undefined;

  constructor(private readonly kind: "gzip" | "zlib") {
    this.member = this.startMember();
  }

  *write(bytes: Buffer): Work<Buffer> {
    // Tapes and archives pad their last block with zeros.
    for (let rest = bytes; this.member !== undefined || rest.some((byte) => byte !== 0);) {
      const member = (this.member ??= this.startMember());
      member.given += rest.length;
      yield* member.filter.write(rest);
      const untaken = member.given - member.stream.bytesWritten;
      if (untaken === 0) return;
      this.close();
      rest = rest.subarray(rest.length - untaken);
    }
  }

  end(): Work<Buffer> {
    return this.member?.filter.end() ?? [];
  }

  close(): void {
    this.member?.filter.close();
    this.member = undefined;
  }

  private startMember(): NonNullable<Inflater["member"]> {
    const { createGunzip, createInflate } = loadZlib();
    const stream = this.kind === "gzip" ? createGunzip(OPTIONS) : createInflate(OPTIONS);
    return { stream, filter: new StreamFilter(stream, stream), given: 0 };
  }
}
