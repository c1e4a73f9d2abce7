// The messages of Arrow's IPC format: a prefix with a length, metadata, and a body.
import { verify } from "../core/binary/damage.js";
import { FlatTable } from "./flatbuffers.js";

export const FILE_MAGIC = "ARROW1";

/** It comes before the length of the metadata, except in data from before Arrow 0.15. */
export const CONTINUATION = -1;

export const SCHEMA = 1;
export const DICTIONARY_BATCH = 2;
export const RECORD_BATCH = 3;

/** Arrow numbers its metadata versions from 0. */
export const VERSION_4 = 3;
export const VERSION_5 = 4;

/** A file's footer has a block for each message: its offset, and the sizes of metadata and body. */
export const BLOCK_SIZE = 24;

export interface Message {
  readonly version: number;
  readonly kind: number;
  readonly header: FlatTable;
  readonly bodySize: number;
}

export function parseMessage(metadata: Buffer): Message {
  const message = FlatTable.root(metadata);
  const header = message.table(2);
  const bodySize = message.integer(3, 8);
  verify(header !== undefined && bodySize >= 0, "a message has no content");
  return { version: message.integer(0, 2), kind: message.integer(1, 1), header, bodySize };
}

/** The metadata of bytes that start with a message's prefix. */
export function metadataIn(bytes: Buffer): Buffer {
  const start = bytes.readInt32LE(0) === CONTINUATION ? 8 : 4;
  return bytes.subarray(start, start + bytes.readUInt32LE(start - 4));
}

export function longAt(bytes: Buffer, at: number): number {
  return Number(bytes.readBigInt64LE(at));
}
