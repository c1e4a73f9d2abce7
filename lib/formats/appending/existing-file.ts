// What a file holds that is about to be added to. A crash may have left its end in any state.
import { createReadStream } from "node:fs";
import { open, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { type MillraceError, MillraceWarning } from "../../errors/millrace-error.js";
import { loadZlib } from "../../io/codecs/zlib.js";
import { copyPermissions, temporaryPathFor } from "../../io/replacement.js";

/** A header is looked for in this many bytes. */
const START_SIZE = 1 << 22;
const END_SIZE = 64;

/** The last member of a gzip file is looked for this far from the end, and may unpack to this much. */
const MEMBER_REACH = 1 << 20;
const LARGEST_MEMBER = 1 << 26;
const GZIP_MAGIC = Buffer.of(0x1f, 0x8b, 0x08);

/** The text of the file, unpacked if it is gzip. */
export interface ExistingText {
  /** Its last few bytes. */
  readonly end: Buffer;
  start(): Promise<Buffer>;
  all(): AsyncIterable<Buffer>;
}

/** Gives nothing if there is no text yet. A gzip file is first put in a state to be added to. */
export async function existingText(
  path: string,
  isGzip: boolean,
  warn: (warning: MillraceError) => void,
): Promise<ExistingText | undefined> {
  const stats = await stat(path).catch(() => undefined);
  if (!stats?.isFile() || stats.size === 0) return undefined;
  const all = (): AsyncIterable<Buffer> =>
    isGzip ? gunzipped(path, true) : createReadStream(path);
  const end = isGzip
    ? await mendGzip(path, stats.size, warn)
    : await lastBytes(path, stats.size, END_SIZE);
  return end.length > 0 ? { end, start: () => firstBytes(all()), all } : undefined;
}

/** Gives the last bytes of the text. */
async function mendGzip(
  path: string,
  size: number,
  warn: (warning: MillraceError) => void,
): Promise<Buffer> {
  const lastMember = unpackLastMember(await lastBytes(path, size, MEMBER_REACH));
  if (lastMember && lastMember.length > 0) return lastMember.subarray(-END_SIZE);
  try {
    return await endOf(gunzipped(path, false));
  } catch (error) {
    const { code = "" } = error as NodeJS.ErrnoException;
    if (!code.startsWith("Z_")) throw error;
    if (code === "Z_BUF_ERROR") {
      await repack(path);
      const reason = "the gzip data was cut off, and has been mended up to that point";
      warn(new MillraceWarning("IO_FAILED", reason, { file: path }));
      return endOf(gunzipped(path, false));
    }
    // Nothing that is added after the damage could be read.
    const aside = `${path}.damaged-${Date.now()}`;
    await rename(path, aside);
    const reason = `the gzip data is damaged, so the file is kept as ${aside} and a new one is started`;
    warn(new MillraceWarning("IO_FAILED", reason, { file: path }));
    return Buffer.alloc(0);
  }
}

/**
 * Unpacks the last gzip member. In a file that was appended to piece by piece it is small, which
 * saves reading the whole file.
 */
function unpackLastMember(tail: Buffer): Buffer | undefined {
  const start = tail.lastIndexOf(GZIP_MAGIC);
  if (start < 0) return undefined;
  try {
    return loadZlib().gunzipSync(tail.subarray(start), { maxOutputLength: LARGEST_MEMBER });
  } catch {
    // It is cut off, or those bytes only looked like the start of a member.
    return undefined;
  }
}

/** Replaces the file with a whole one that has all the text that can be unpacked from it. */
async function repack(path: string): Promise<void> {
  const target = await realpath(path);
  const temporary = temporaryPathFor(target);
  const file = await open(temporary, "wx", 0o600);
  try {
    await pipeline(gunzipped(target, true), loadZlib().createGzip(), (packed) =>
      writeFile(file, packed),
    );
    await copyPermissions(file, await stat(target));
    await file.sync();
    await file.close();
    await rename(temporary, target);
  } finally {
    await file.close();
    await rm(temporary, { force: true });
  }
}

async function* gunzipped(path: string, mayBeCutOff: boolean): AsyncGenerator<Buffer> {
  const { constants, createGunzip } = loadZlib();
  const gunzip = createGunzip(mayBeCutOff ? { finishFlush: constants.Z_SYNC_FLUSH } : {});
  const file = createReadStream(path).on("error", (error) => gunzip.destroy(error));
  try {
    yield* file.pipe(gunzip);
  } finally {
    file.destroy();
  }
}

async function firstBytes(chunks: AsyncIterable<Buffer>): Promise<Buffer> {
  const pieces: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    pieces.push(chunk);
    if ((size += chunk.length) >= START_SIZE) break;
  }
  return Buffer.concat(pieces);
}

async function endOf(chunks: AsyncIterable<Buffer>): Promise<Buffer> {
  let end = Buffer.alloc(0);
  for await (const chunk of chunks) {
    end = Buffer.concat([end, chunk.subarray(-END_SIZE)]).subarray(-END_SIZE);
  }
  return end;
}

async function lastBytes(path: string, size: number, count: number): Promise<Buffer> {
  const file = await open(path);
  try {
    const length = Math.min(size, count);
    const { buffer, bytesRead } = await file.read(Buffer.alloc(length), 0, length, size - length);
    return buffer.subarray(0, bytesRead);
  } finally {
    await file.close();
  }
}
