// Cutting bytes into messages that may hold line ends.
import { CR, LF } from "../../../values/characters.js";
import { recordTooLong } from "../reading/limits.js";
import type { ReadContext } from "../reading/reader-definition.js";

/** RFC 6587: a count without leading zeros, and a space. */
const COUNT = /^([1-9]\d{0,14}) /;
const UNFINISHED_COUNT = /^[1-9]\d{0,14}$/;
const LONGEST_COUNT = 16;

const QUOTED_LENGTH = 1000;

export interface Framer {
  write(bytes: Buffer): void;
  end(): void;
}

/** `onMessage` must add one to the context's line, which counts messages here. */
export function framerFor(
  framing: "octets" | "chunks",
  limit: number,
  context: ReadContext,
  onMessage: (bytes: Buffer) => void,
): Framer {
  const messages = new Messages(limit, context, onMessage);
  if (framing === "octets") return new OctetFramer(messages);
  return {
    write(bytes) {
      if (bytes.length > 0) messages.take(bytes);
    },
    end: () => undefined,
  };
}

class Messages {
  constructor(
    readonly limit: number,
    private readonly context: ReadContext,
    private readonly onMessage: (bytes: Buffer) => void,
  ) {}

  take(bytes: Buffer): void {
    if (bytes.length > this.limit) {
      this.rejectAsTooLong(bytes);
      return;
    }
    // Senders often end a message as they would a line, or a string in C.
    let end = bytes.length;
    while (end > 0 && [LF, CR, 0].includes(bytes[end - 1])) end--;
    this.onMessage(bytes.subarray(0, end));
  }

  rejectAsTooLong(start: Buffer): void {
    const { code, reason, hint } = recordTooLong(this.limit);
    const { context } = this;
    context.reject({ code, reason, hint, line: context.line, text: quoted(start) });
    context.line++;
  }

  rejectAsCutOff(start: Buffer, size: number): void {
    const reason = `the input ends after ${start.length} of the message's ${size} bytes`;
    this.context.reject({ reason, line: this.context.line, text: quoted(start) });
  }
}

/** A message without a count runs to the end of its line, since a sender may use either framing. */
class OctetFramer implements Framer {
  /** The start of the next message, or of its count. */
  private pieces: Buffer[] = [];
  private heldSize = 0;
  /** How the current message ends: after so many bytes, or with its line. */
  private extent: number | "line" | undefined;
  private isSkipping = false;

  constructor(private readonly messages: Messages) {}

  write(bytes: Buffer): void {
    for (let rest = bytes; rest.length > 0;) {
      rest = this.extent === undefined ? this.readCount(rest) : this.readMessage(rest, this.extent);
    }
  }

  end(): void {
    const { extent } = this;
    const start = this.takeHeld();
    if (this.isSkipping) return;
    if (typeof extent === "number") this.messages.rejectAsCutOff(start, extent);
    else if (start.length > 0) this.messages.take(start);
  }

  /** Like `readMessage`, it returns the bytes that it did not take. */
  private readCount(more: Buffer): Buffer {
    const bytes = this.heldSize > 0 ? Buffer.concat([this.takeHeld(), more]) : more;
    if (bytes[0] === LF || bytes[0] === CR) return bytes.subarray(1);
    const start = bytes.toString("latin1", 0, LONGEST_COUNT);
    if (UNFINISHED_COUNT.test(start)) {
      this.hold(bytes);
      return bytes.subarray(bytes.length);
    }
    const count = COUNT.exec(start);
    this.extent = count ? Number(count[1]) : "line";
    return bytes.subarray(count?.[0].length ?? 0);
  }

  private readMessage(bytes: Buffer, extent: number | "line"): Buffer {
    const end = extent === "line" ? bytes.indexOf(LF) + 1 || Infinity : extent - this.heldSize;
    this.hold(bytes.subarray(0, end));
    const size = extent === "line" ? this.heldSize : extent;
    if (!this.isSkipping && size > this.messages.limit) {
      this.isSkipping = true;
      this.messages.rejectAsTooLong(Buffer.concat(this.pieces.splice(0)));
    }
    if (end <= bytes.length) {
      const message = this.takeHeld();
      if (!this.isSkipping) this.messages.take(message);
      this.extent = undefined;
      this.isSkipping = false;
    }
    return bytes.subarray(Math.min(end, bytes.length));
  }

  private hold(bytes: Buffer): void {
    if (!this.isSkipping) this.pieces.push(bytes);
    this.heldSize += bytes.length;
  }

  private takeHeld(): Buffer {
    this.heldSize = 0;
    return Buffer.concat(this.pieces.splice(0));
  }
}

function quoted(bytes: Buffer): string {
  return bytes.toString("utf8", 0, QUOTED_LENGTH);
}
