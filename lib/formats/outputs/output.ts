import type { MillraceError } from "../../errors/millrace-error.js";
import type { Origin } from "../../records/origin.js";
import type { Row } from "../../records/row.js";
import type { Settings } from "../../stream/settings.js";
import type { Work } from "../../stream/step.js";
import { createFormatter } from "../writing/formatter.js";
import type { Formatter, Text, WriterChoice } from "../writing/writer.js";

/** What side outputs need of a verb's context. */
export interface OutputContext {
  readonly settings: Settings;
  readonly origin: Readonly<Origin>;
  /** Takes what a command writes to its standard output. */
  print(text: string): void;
  warn?(warning: MillraceError): void;
}

/** Where the text of one output goes. */
export interface Sink {
  write(text: string): Work<never>;
  end(): Work<never>;
  /** Lets go after a failure. `rest` is the text that was still to be written. */
  abandon(rest: Iterable<string>): void | Promise<void>;
}

/** Text is joined up to this size, so that a format that holds its rows never makes one huge string. */
const PIECE_SIZE = 1 << 16;

/** One target of text and rows, with its own header. */
export class Output {
  isFinished = false;
  private isChanged = false;
  private pending: Text[] = [];
  private formatter: Required<Formatter> | undefined;

  constructor(
    private readonly sink: Sink,
    private readonly chooseWriter: () => WriterChoice,
    private readonly context: OutputContext,
    private readonly changed: Set<Output>,
  ) {}

  text(text: Text): void {
    this.pending.push(text);
    if (this.isChanged) return;
    this.isChanged = true;
    this.changed.add(this);
  }

  /** Takes a row over. To keep using one, give a `clone()`. */
  row(row: Row): void {
    this.text(this.openFormatter().row(row));
  }

  /** Makes it an output of rows, so that even without any it ends as its format does. */
  openFormatter(): Required<Formatter> {
    const { context } = this;
    return (this.formatter ??= createFormatter(this.chooseWriter(), context.settings, (warning) => {
      context.warn?.(warning);
    }));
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

  private *takePieces(): Generator<string> {
    let joined = "";
    for (const text of this.pending.splice(0)) {
      for (const piece of typeof text === "string" ? [text] : text) {
        joined += piece;
        if (joined.length < PIECE_SIZE) continue;
        yield joined;
        joined = "";
      }
    }
    yield joined;
  }
}
