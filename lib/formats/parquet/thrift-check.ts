// Walks a structure in Thrift's compact protocol before hyparquet parses it. hyparquet makes room
// for as many items as a list claims, so a footer of a few bytes could use up the heap.
import { MillraceError } from "../../errors/millrace-error.js";
import { verify } from "../core/binary/damage.js";
import type { ByteCursor } from "./byte-cursor.js";

const STOP = 0;
const TRUE = 1;
const FALSE = 2;
const BYTE = 3;
const INT16 = 4;
const INT32 = 5;
const INT64 = 6;
const DOUBLE = 7;
const BINARY = 8;
const LIST = 9;
const STRUCT = 12;

const LONG_LIST = 15;
const MAX_DEPTH = 16;

/** A column of a row group takes about thirty items of a footer. */
const MAX_ITEMS = 10_000_000;

/** Moves the cursor past a structure, and throws unless all that it claims is there. */
export function skipStructure(cursor: ByteCursor): void {
  let items = 0;

  function skip(type: number, depth: number): void {
    verify(depth <= MAX_DEPTH, "its metadata is nested too deeply");
    if (++items > MAX_ITEMS) {
      throw new MillraceError("LIMIT_EXCEEDED", `the metadata has more than ${MAX_ITEMS} items`);
    }
    if (type === BYTE) cursor.skip(1);
    else if (type === INT16 || type === INT32 || type === INT64) cursor.varint();
    else if (type === DOUBLE) cursor.skip(8);
    else if (type === BINARY) cursor.skip(cursor.varint());
    else if (type === LIST) skipList(depth);
    else if (type === STRUCT) skipFields(depth);
    else verify(type === TRUE || type === FALSE, "its metadata cannot be parsed");
  }

  function skipList(depth: number): void {
    const header = cursor.byte();
    const count = header >> 4 === LONG_LIST ? cursor.varint() : header >> 4;
    verify(count <= cursor.remaining, "its metadata claims more items than it has");
    const type = header & 0x0f;
    // A boolean takes a byte in a list, and none in a field.
    const itemType = type === TRUE || type === FALSE ? BYTE : type;
    for (let index = 0; index < count; index++) skip(itemType, depth + 1);
  }

  function skipFields(depth: number): void {
    for (let header = cursor.byte(); (header & 0x0f) !== STOP; header = cursor.byte()) {
      if (header >> 4 === 0) cursor.varint();
      skip(header & 0x0f, depth + 1);
    }
  }

  skip(STRUCT, 0);
}
