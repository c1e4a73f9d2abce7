import type { RandomAccess } from "../../io/random-access.js";
import { awaited } from "../../stream/step.js";
import type { BinaryReader, Reading, StreamDecoder } from "../core/binary/binary-reader.js";
import { isWithin, verify } from "../core/binary/damage.js";
import type { ReadContext } from "../core/reading/reader-definition.js";
import { FlatTable } from "./flatbuffers.js";
import { type ArrowReadOptions, MessageReader } from "./message-reader.js";
import { BLOCK_SIZE, FILE_MAGIC, longAt, metadataIn, parseMessage } from "./messages.js";
import { ArrowStreamDecoder } from "./stream-decoder.js";

/** The length of the footer and the magic. */
const TAIL_SIZE = 4 + FILE_MAGIC.length;

export class ArrowReader implements BinaryReader {
  constructor(
    private readonly options: ArrowReadOptions,
    private readonly context: ReadContext,
  ) {}

  /** The file format is read by its footer, since its dictionaries may come after its batches. */
  streamDecoder(head: Buffer): StreamDecoder | undefined {
    if (head.toString("latin1").startsWith(FILE_MAGIC)) return undefined;
    return new ArrowStreamDecoder(head, this.options, this.context);
  }

  *readFile(file: RandomAccess): Reading {
    const footer = yield* awaited(readFooter(file));
    const schema = footer.table(1);
    verify(schema !== undefined, "its footer has no schema");
    const reader = new MessageReader(schema, this.options, this.context);
    const blocks = Buffer.concat([footer.vector(2, BLOCK_SIZE), footer.vector(3, BLOCK_SIZE)]);
    let total = 0;
    for (let at = 0; at < blocks.length; at += BLOCK_SIZE) {
      const start = longAt(blocks, at);
      const bodyStart = blocks.readUInt32LE(at + 8);
      const size = bodyStart + longAt(blocks, at + 16);
      total += size;
      verify(
        isWithin(start, size, file.size) && total <= file.size,
        "a batch lies outside the file",
      );
      const bytes = yield* awaited(file.read(start, size));
      yield* reader.read(parseMessage(metadataIn(bytes)), bytes.subarray(bodyStart));
    }
  }
}

async function readFooter(file: RandomAccess): Promise<FlatTable> {
  const tailStart = Math.max(file.size - TAIL_SIZE, 0);
  const tail = await file.read(tailStart, file.size - tailStart);
  verify(tail.toString("latin1", 4) === FILE_MAGIC, "it is cut off before its footer ends");
  const size = tail.readUInt32LE(0);
  verify(size <= tailStart, `its footer claims ${size} of ${file.size} bytes`);
  return FlatTable.root(await file.read(tailStart - size, size));
}
