import { MillraceWarning } from "../../errors/millrace-error.js";
import type { Reading, StreamDecoder } from "../core/binary/binary-reader.js";
import { tooLarge, verify } from "../core/binary/damage.js";
import { wrongFormat } from "../core/binary/wrong-format.js";
import type { ReadContext } from "../core/reading/reader-definition.js";
import { type ArrowReadOptions, MessageReader } from "./message-reader.js";
import { CONTINUATION, type Message, parseMessage, SCHEMA } from "./messages.js";

const WORD = 4;

/** Node has no larger buffers on every platform. */
const MAX_BODY_SIZE = 2 ** 31 - 1;

/** Cuts Arrow's stream format into messages. Several streams may follow one another. */
export class ArrowStreamDecoder implements StreamDecoder {
  private chunks: Buffer[] = [];
  private available = 0;
  private expected: "length" | "metadata" | Message = "length";
  private needed = WORD;
  private isInsideMessage = false;
  private reader: MessageReader | undefined;

  constructor(
    head: Buffer,
    private readonly options: ArrowReadOptions,
    private readonly context: ReadContext,
  ) {
    // The oldest streams start with a bare length, whose last byte is zero, as no text's is.
    const isStream = head.length >= WORD && (head.readInt32LE(0) === CONTINUATION || head[3] === 0);
    if (!isStream) throw wrongFormat(head, "Arrow data");
  }

  *write(bytes: Buffer): Reading {
    this.chunks.push(bytes);
    this.available += bytes.length;
    while (this.available >= this.needed) {
      const { expected } = this;
      const taken = this.take();
      if (expected === "length") this.takeLength(taken.readInt32LE(0));
      else if (expected === "metadata") this.takeMetadata(taken);
      else yield* this.takeBody(expected, taken);
    }
  }

  end(): Reading {
    verify(!this.isInsideMessage && this.available === 0, "it is cut off inside a message");
    if (this.reader) {
      const reason = "the Arrow stream lacks its end marker, so it may be cut off";
      this.context.warn(
        new MillraceWarning("BAD_RECORD", reason, { file: this.context.file.name }),
      );
    }
    return [];
  }

  private take(): Buffer {
    const { chunks, needed } = this;
    const bytes = chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
    this.chunks = bytes.length > needed ? [bytes.subarray(needed)] : [];
    this.available -= needed;
    return bytes.subarray(0, needed);
  }

  private takeLength(length: number): void {
    this.isInsideMessage = length !== 0;
    if (length === 0) this.reader = undefined;
    if (length === 0 || length === CONTINUATION) return;
    verify(length > 0, "a message has a negative length");
    if (length > this.options.maxRecordBytes) throw tooLarge(`a header claims ${length} bytes`);
    this.expected = "metadata";
    this.needed = length;
  }

  private takeMetadata(metadata: Buffer): void {
    const message = parseMessage(metadata);
    verify(message.bodySize <= MAX_BODY_SIZE, `a batch claims ${message.bodySize} bytes`);
    this.expected = message;
    this.needed = message.bodySize;
  }

  private takeBody(message: Message, body: Buffer): Reading {
    this.expected = "length";
    this.needed = WORD;
    this.isInsideMessage = false;
    if (message.kind === SCHEMA) {
      this.reader = new MessageReader(message.header, this.options, this.context);
      return [];
    }
    verify(this.reader !== undefined, "it does not start with a schema");
    return this.reader.read(message, body);
  }
}
