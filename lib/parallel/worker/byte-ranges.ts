// Reading a file or a URL at any position.
import { closeSync, openSync, readSync } from "node:fs";
import { setImmediate as nextTurn } from "node:timers/promises";
import { ioError } from "../../errors/io-error.js";
import { isUrl, type NetworkSettings } from "../../io/http/url.js";
import { localPath } from "../../io/input.js";
import { UrlBlocks } from "./url-blocks.js";

export interface ByteRanges {
  /** Gives fewer bytes only at the end of the file. It may put them in `spare`, which must have room. */
  read(position: number, length: number, spare?: Buffer): Promise<Buffer>;
  close(): void;
}

/** `end` is about where the reading will stop. */
export function openByteRanges(
  name: string,
  settings: NetworkSettings,
  end = Infinity,
): ByteRanges {
  return isUrl(name) ? new UrlBlocks(name, settings, end) : openFile(name);
}

/** The reads are synchronous, since all cores are busy, and Node's own pool would wait for one. */
function openFile(name: string): ByteRanges {
  let descriptor: number | undefined;
  return {
    async read(position, length, spare) {
      await nextTurn();
      try {
        descriptor ??= openSync(localPath(name), "r");
        const bytes = spare ?? Buffer.allocUnsafe(length);
        let size = 0;
        for (let count = 1; count > 0 && size < length; size += count) {
          count = readSync(descriptor, bytes, size, length - size, position + size);
        }
        return bytes.subarray(0, size);
      } catch (cause) {
        throw ioError("read", name, cause);
      }
    },
    close() {
      if (descriptor !== undefined) closeSync(descriptor);
      descriptor = undefined;
    },
  };
}
