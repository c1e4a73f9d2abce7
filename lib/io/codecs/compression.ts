// Telling how a file is compressed, by its name or by its first bytes.
import { isUtf8 } from "node:buffer";
import { extname } from "node:path";
import { LF, TAB } from "../../values/characters.js";
import { unfinishedLength } from "../../text/utf8.js";
import { loadZlib } from "./zlib.js";
import { openInput } from "../input.js";

export const COMPRESSIONS = ["gzip", "zlib", "bzip2", "zstd", "none"] as const;
export type Compression = (typeof COMPRESSIONS)[number];

/** What is recognised only to say that it cannot be read. */
export type Archive = "zip" | "xz";

const EXTENSIONS = new Map<string, Compression>([
  [".gz", "gzip"],
  [".z", "zlib"],
  [".bz2", "bzip2"],
  [".zst", "zstd"],
  [".zstd", "zstd"],
]);

const BZIP2_STARTS = ["1", "2", "3", "4", "5", "6", "7", "8", "9"].flatMap((level) => [
  `BZh${level}1AY&SY`,
  `BZh${level}\x17\x72\x45\x38\x50\x90`,
]);

const SIGNATURES: [Compression | Archive, string[]][] = [
  ["gzip", ["\x1f\x8b\x08"]],
  ["zlib", ["x\x01", "x^", "x\x9c", "x\xda"]],
  ["bzip2", BZIP2_STARTS],
  ["zstd", ["\x28\xb5\x2f\xfd", "\x50\x2a\x4d\x18"]],
  ["zip", ["PK\x03\x04"]],
  ["xz", ["\xfd7zXZ\x00"]],
];

/** No more than this many bytes are looked at. */
const HEAD_SIZE = 256;

/**
 * A first line of valid UTF-8 proves that a file is text only from this length on. Compressed data
 * may start with a shorter one by chance.
 */
const SHORTEST_TELLING_LINE = 6;

const USUAL_ZLIB_LEVEL = 0x9c;

/** Byte 1 is not counted as a sign of binary data, since Hive and others use it as a separator. */
const START_OF_HEADING = 1;

export function compressionOfName(path: string): Compression {
  return EXTENSIONS.get(extname(path).toLowerCase()) ?? "none";
}

/** `a.csv` for `a.csv.gz`. */
export function withoutCompressionExtension(path: string): string {
  return compressionOfName(path) === "none" ? path : path.slice(0, -extname(path).length);
}

/** Gives nothing for as long as more bytes could change the answer. */
export function compressionOfBytes(
  bytes: Buffer,
  isWhole: boolean,
): Compression | Archive | undefined {
  const head = bytes.subarray(0, HEAD_SIZE);
  const text = head.toString("latin1");
  for (const [kind, starts] of SIGNATURES) {
    if (starts.some((start) => text.startsWith(start))) {
      return kind === "zlib" ? zlibOrText(head, isWhole) : kind;
    }
    if (!isWhole && starts.some((start) => start.startsWith(text))) return undefined;
  }
  return "none";
}

/** The compression that a file is read with. */
export async function compressionOfFile(path: string, given?: Compression): Promise<Compression> {
  if (given !== undefined) return given;
  const input = openInput(path);
  try {
    const found = compressionOfBytes((await input.next()) ?? Buffer.alloc(0), true);
    return (
      COMPRESSIONS.find((kind) => kind === found && kind !== "none") ?? compressionOfName(path)
    );
  } finally {
    input.close();
  }
}

/**
 * The two bytes that start zlib data also start text such as `x^2`, so more of the input is looked
 * at.
 */
function zlibOrText(head: Buffer, isWhole: boolean): Compression | undefined {
  const lineEnd = head.indexOf(LF, SHORTEST_TELLING_LINE - 1);
  if (lineEnd >= 0 && isUtf8(head.subarray(0, lineEnd))) return "none";
  if (head.length < HEAD_SIZE && !isWhole) return undefined;
  const cutCharacter = head.length === HEAD_SIZE ? unfinishedLength(head) : 0;
  if (isUtf8(head.subarray(0, head.length - cutCharacter))) return "none";
  // Data that is damaged or cut off should be reported as such.
  if (head[1] === USUAL_ZLIB_LEVEL || head.subarray(2).some(isRareInText)) return "zlib";
  const { inflateSync, constants } = loadZlib();
  try {
    const isPart = head.length === HEAD_SIZE;
    inflateSync(head, { finishFlush: isPart ? constants.Z_SYNC_FLUSH : constants.Z_FINISH });
    return "zlib";
  } catch {
    return "none";
  }
}

function isRareInText(byte: number): boolean {
  return byte < TAB && byte !== START_OF_HEADING;
}
