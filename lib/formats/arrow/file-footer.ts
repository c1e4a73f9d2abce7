// What Arrow's file format has around a stream. flechette writes it only for a whole table.
import { BLOCK_SIZE, FILE_MAGIC, parseMessage, VERSION_5 } from "./messages.js";

/** Where a record batch is in the file. */
export interface Block {
  readonly start: number;
  readonly metadataSize: number;
  readonly bodySize: number;
}

export const FILE_START = Buffer.from(`${FILE_MAGIC}\0\0`, "latin1");

// The places of the parts of the footer, a FlatBuffer. The items of vectors start at multiples of 8.
const SLOTS = 4;
const TABLE = 16;
const SCHEMA_FIELD = 20;
const DICTIONARIES_FIELD = 24;
const BATCHES_FIELD = 28;
const VERSION_FIELD = 32;
const DICTIONARIES = 36;
const BATCHES = 44;

/** The footer and the closing magic. Offsets are relative, so the schema's message is reused whole. */
export function fileEnd(schemaMessage: Buffer, blocks: readonly Block[]): Buffer {
  const messageStart = BATCHES + 4 + BLOCK_SIZE * blocks.length;
  const footerSize = messageStart + schemaMessage.length;
  const end = Buffer.alloc(footerSize + 4 + FILE_MAGIC.length);
  const point = (from: number, to: number): number => end.writeUInt32LE(to - from, from);

  point(0, TABLE);
  const fields = [VERSION_FIELD, SCHEMA_FIELD, DICTIONARIES_FIELD, BATCHES_FIELD];
  const slots = [TABLE - SLOTS, DICTIONARIES - TABLE, ...fields.map((field) => field - TABLE)];
  for (const [index, slot] of slots.entries()) end.writeUInt16LE(slot, SLOTS + 2 * index);
  end.writeInt32LE(TABLE - SLOTS, TABLE);
  end.writeInt16LE(VERSION_5, VERSION_FIELD);
  point(SCHEMA_FIELD, messageStart + parseMessage(schemaMessage).header.position);
  point(DICTIONARIES_FIELD, DICTIONARIES);
  point(BATCHES_FIELD, BATCHES);

  end.writeUInt32LE(blocks.length, BATCHES);
  for (const [index, { start, metadataSize, bodySize }] of blocks.entries()) {
    const at = BATCHES + 4 + BLOCK_SIZE * index;
    end.writeBigInt64LE(BigInt(start), at);
    end.writeInt32LE(metadataSize, at + 8);
    end.writeBigInt64LE(BigInt(bodySize), at + 16);
  }
  schemaMessage.copy(end, messageStart);
  end.write(FILE_MAGIC, end.writeUInt32LE(footerSize, footerSize));
  return end;
}
