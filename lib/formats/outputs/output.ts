import type { Origin } from "../../records/origin.js";
import type { Row } from "../../records/row.js";
import type { Settings } from "../../stream/settings.js";
import type { Work } from "../../stream/step.js";
import { createFormatter } from "../core/writing/formatter.js";
import { OutputBuffer } from "../core/writing/output-buffer.js";
import { BYTE_ORDER_MARK } from "../core/writing/write-options.js";
import type { Formatter, Text, WriteContext, WriterChoice } from "../core/writing/writer.js";

/** What side outputs need of a verb's context. */
export interface OutputContext {
  readonly settings: Settings;
  readonly origin: Readonly<Origin>;
  /** Takes what a command writes to its standard output. */
  print(text: string): void;
  pathsBeingRead(): string[];
  readonly host: WriteContext;
}

/** Where the bytes of one output go. */
export interface Sink {
  write(bytes: Buffer): Work<never>;
  end(): Work<never>;
  /** Lets go after a failure. `rest` is what was still to be written. */
  abandon(rest: Iterable<Buffer>): void | Promise<void>;
}

/** One target of text and rows, with its own header. */
export class Output {
  isFinished = false;
  private isChanged = false;
  private hasText = false;
  /** What comes before the buffer. Text in pieces is made only as it is written, since it may be huge. */
  private readonly pending: (Buffer | Iterable<string | Buffer>)[] = [];
  private buffer = new OutputBuffer();
  private formatter: Required<Formatter> | undefined;

  constructor(
    private readonly sink: Sink,
    private readonly chooseWriter: () => WriterChoice,
    private readonly context: OutputContext,
    private readonly changed: Set<Output>,
  ) {}

  /** Whether its format has rows that it writes only at the end. */
  get holdsRows(): boolean {
    return this.formatter?.holdsRows ?? false;
  }

  text(text: Text): void {
    if (typeof text === "string") this.buffer.add(text);
    else this.pending.push(this.buffer.take(), text);
    if (this.buffer.isFull) this.pending.push(this.buffer.take());
    if (this.isChanged) return;
    this.hasText = true;
    this.isChanged = true;
    this.changed.add(this);
  }

  /** Takes a row over. To keep using one, give a `clone()`. */
  row(row: Row): void {
    this.text(this.openFormatter().row(row, this.buffer));
  }

  /** Makes it an output of rows, so that even without any it ends as its format does. */
  openFormatter(): Required<Formatter> {
    if (this.formatter) return this.formatter;
    const writer = this.chooseWriter();
    const wantsMark = writer.options.bom && !writer.definition.format.binary;
    if (wantsMark && !this.hasText) this.buffer.add(BYTE_ORDER_MARK);
    return (this.formatter = createFormatter(writer, this.context.host));
  }

  /** Says that nothing more will come, so that the next flush can close it. */
  finish(): void {
    if (this.isFinished) return;
    this.isFinished = true;
    this.text(this.formatter?.end(this.context.origin) ?? "");
    this.formatter = undefined;
  }

  *flush(): Work<never> {
    this.isChanged = false;
    for (const piece of this.takePieces()) yield* this.sink.write(piece);
    if (this.isFinished) yield* this.sink.end();
  }

  async abandon(): Promise<void> {
    this.finish();
    await this.sink.abandon(this.takePieces());
  }

  private *takePieces(): Generator<Buffer> {
    const pending = [...this.pending.splice(0), this.buffer.take()];
    // There may be thousands of outputs, so none keeps an empty buffer.
    this.buffer = new OutputBuffer();
    for (const part of pending) {
      if (Buffer.isBuffer(part)) yield part;
      else yield* chunksOf(part);
    }
  }
}

function* chunksOf(pieces: Iterable<string | Buffer>): Generator<Buffer> {
  const buffer = new OutputBuffer();
  yield* buffer.fill(pieces);
  yield buffer.take();
}
