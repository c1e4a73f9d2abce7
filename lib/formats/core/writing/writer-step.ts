import { locate } from "../../../errors/millrace-error.js";
import { type Origin, placeOf, startOfInput } from "../../../records/origin.js";
import type { Row } from "../../../records/row.js";
import type { Checkpointing } from "../../../stream/barriers/barrier.js";
import { warnOfHolding } from "../../../stream/barriers/verb-checkpointing.js";
import type { SplitStep } from "../../../stream/splitting.js";
import type { Batch, Host, Work } from "../../../stream/step.js";
import { RowPrinter } from "../simd/row-printer.js";
import { textToBytes } from "../../../text/utf8.js";
import { ErrorValueCheck } from "./error-values.js";
import { createFormatter } from "./formatter.js";
import { OutputBuffer } from "./output-buffer.js";
import { BYTE_ORDER_MARK } from "./write-options.js";
import type { Formatter, Text, WriterChoice } from "./writer-definition.js";

interface WriterPartial {
  readonly hasRows: boolean;
  readonly errorValues: number;
}

/** Turns batches into bytes, which are given out whenever the buffer is full and at the end of each batch. */
export class WriterStep implements SplitStep {
  readonly checkpointing: Checkpointing = {
    hold: () => {
      if (!this.hasRows || !this.formatter.holdsRows) return undefined;
      const holder = `the writer of ${this.writer.definition.format.name}`;
      warnOfHolding(holder, this.host, "Write a format such as jsonl or csv.");
      return () => !this.hasRows;
    },
  };
  private readonly formatter: Required<Formatter>;
  private readonly errorValues: ErrorValueCheck;
  private readonly printer = new RowPrinter((shape) => this.formatter.layoutOf(shape));
  private input = startOfInput();
  private readonly buffer = new OutputBuffer();
  private taken = 0;
  private hasRows = false;

  constructor(
    readonly writer: WriterChoice,
    readonly host: Host,
  ) {
    this.errorValues = new ErrorValueCheck(writer.options.failOnError, host);
    this.formatter = createFormatter(writer, host, this.errorValues);
    if (writer.options.bom && !writer.definition.format.binary) this.buffer.add(BYTE_ORDER_MARK);
  }

  *write({ items, input }: Batch): Work<Buffer> {
    this.input = input;
    this.taken = 0;
    try {
      while (this.taken < items.length) yield* this.append(this.takeRows(items));
    } catch (error) {
      yield this.buffer.take();
      const item = items[this.taken - 1];
      throw locate(error, placeOf(typeof item === "string" ? input : item));
    }
    yield this.buffer.take();
  }

  *end(): Work<Buffer> {
    this.hasRows = false;
    yield* this.append(this.formatter.end(this.input));
    this.errorValues.warnOfCount();
    yield this.buffer.take();
  }

  /** Rows that the format was holding are written, and an open JSON array is closed. */
  salvage(): Work<Buffer> {
    return this.hasRows ? this.end() : [];
  }

  /** Gives the byte-order mark, if there is one. */
  begin(): Work<Buffer> {
    return [this.buffer.take()];
  }

  /** Gives nothing if the format must see all rows in order. */
  carry(): unknown {
    return this.formatter.carry();
  }

  resume(carry: unknown): void {
    this.formatter.resume(carry);
  }

  takePartial(): WriterPartial {
    const partial = { hasRows: this.hasRows, errorValues: this.errorValues.count };
    this.errorValues.count = 0;
    return partial;
  }

  mergePartial(partial: WriterPartial, _offset: unknown, input: Origin): Work<Buffer> {
    this.input = input;
    this.hasRows ||= partial.hasRows;
    this.errorValues.count += partial.errorValues;
    return [];
  }

  /** Formats rows until the buffer is full. It is a plain loop, since a generator costs more for each row. */
  private takeRows(items: (Row | string)[]): Text {
    const { buffer } = this;
    while (this.taken < items.length && !buffer.isFull) {
      const item = items[this.taken++];
      if (typeof item === "string") {
        // Text in the middle of a binary format would ruin it.
        if (this.writer.definition.format.binary) process.stderr.write(textToBytes(item));
        else buffer.add(item);
        continue;
      }
      this.hasRows = true;
      const { shape } = item;
      const text = this.formatter.row(item, buffer);
      if (typeof text !== "string") return text;
      buffer.add(text);
      this.taken += this.printer.print(shape, items, this.taken, buffer);
    }
    return "";
  }

  private append(text: Text): Work<Buffer> {
    return this.buffer.fill(typeof text === "string" ? [text] : text);
  }
}
