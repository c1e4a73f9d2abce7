import { locate } from "../../errors/millrace-error.js";
import { type Origin, placeOf, startOfInput } from "../../records/origin.js";
import type { Row } from "../../records/row.js";
import type { Batch, Host, Step, Work } from "../../stream/step.js";
import { createFormatter } from "./formatter.js";
import type { Formatter, Text, WriterChoice } from "./writer.js";

/** Text is given out once there is this much of it, and at the end of each batch. */
const PIECE_SIZE = 1 << 16;

/** Turns batches into text. */
export class WriterStep implements Step {
  private readonly formatter: Required<Formatter>;
  private input = startOfInput();
  private origin: Origin = this.input;
  private text = "";
  private taken = 0;
  private hasRows = false;

  constructor(writer: WriterChoice, host: Host) {
    this.formatter = createFormatter(writer, host.settings, (warning) => {
      host.warn(warning);
    });
  }

  *write({ items, input }: Batch): Work<string> {
    this.input = input;
    this.taken = 0;
    try {
      while (this.taken < items.length) yield* this.append(this.takeRows(items));
    } catch (error) {
      yield this.flush();
      throw locate(error, placeOf(this.origin));
    }
    yield this.flush();
  }

  *end(): Work<string> {
    this.hasRows = false;
    yield* this.append(this.formatter.end(this.input));
    yield this.flush();
  }

  /** Rows that the format was holding are written, and an open JSON array is closed. */
  salvage(): Work<string> {
    return this.hasRows ? this.end() : [];
  }

  /** Formats rows until there is a piece of text to give out. No generator is this fast. */
  private takeRows(items: (Row | string)[]): Text {
    while (this.taken < items.length && this.text.length < PIECE_SIZE) {
      const item = items[this.taken++];
      if (typeof item === "string") {
        this.text += item;
        continue;
      }
      this.origin = item;
      this.hasRows = true;
      const text = this.formatter.row(item);
      if (typeof text !== "string") return text;
      this.text += text;
    }
    return "";
  }

  private *append(text: Text): Work<string> {
    for (const piece of typeof text === "string" ? [text] : text) {
      this.text += piece;
      if (this.text.length >= PIECE_SIZE) yield this.flush();
    }
  }

  private flush(): string {
    const { text } = this;
    this.text = "";
    return text;
  }
}
