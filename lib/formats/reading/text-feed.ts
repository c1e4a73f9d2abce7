import { MillraceWarning } from "../../errors/millrace-error.js";
import { Decoder } from "../../io/decoder.js";
import { Backlog } from "./backlog.js";
import { LineEnds } from "./line-ends.js";
import type { CommonReadOptions } from "./read-options.js";
import type { Doubt, ReadContext, Scanner } from "./reader.js";

/** How much of the start of an input is looked at for signs of a misreading. */
const SAMPLE_LINES = 8;
const SAMPLE_LENGTH = 16_384;

const UTF16_WITHOUT_MARK = /^(?:[^\0]\0){4}|^(?:\0[^\0]){4}/;

/** Decodes the bytes of one input, and feeds a scanner the text after the lines to be skipped. */
export class TextFeed {
  private readonly decoder: Decoder;
  private readonly backlog: Backlog;
  private readonly lineEnds = new LineEnds(undefined);
  private linesToSkip: number;
  private isSkipping: boolean;
  private hasWarnedOfBytes = false;
  /** The start of the text, until it has been judged. */
  private sample: string | undefined = "";

  constructor(
    private readonly scanner: Scanner,
    private readonly options: CommonReadOptions,
    private readonly context: ReadContext,
  ) {
    this.decoder = new Decoder(options.encoding);
    this.backlog = new Backlog(scanner, options.maxRecordBytes);
    this.linesToSkip = options.skipLines;
    this.isSkipping = options.skipLines > 0;
  }

  write(chunk: Buffer | string, isLast: boolean): void {
    const text = this.decoder.decode(chunk, isLast);
    let start = this.isSkipping ? this.skipLines(text) : 0;
    const badAt = this.hasWarnedOfBytes ? -1 : this.decoder.findBad(text, start);
    if (badAt >= 0) {
      this.scan(text.slice(start, badAt), false);
      this.warnOfBytes();
      start = badAt;
    }
    this.scan(text.slice(start), isLast);
    if (isLast) this.judgeSample();
  }

  /** Warns if the first lines suggest that the input is read the wrong way. */
  judgeSample(): void {
    const { sample, context } = this;
    if (sample === undefined) return;
    this.sample = undefined;
    const lines = sample.split(/\r\n?|\n/, SAMPLE_LINES);
    const doubt = this.doubtEncoding(sample) ?? this.scanner.doubt?.(lines);
    if (!doubt) return;
    const details = { file: context.file.name, hint: doubt.hint };
    context.warn(new MillraceWarning("WRONG_FORMAT", doubt.reason, details));
  }

  private scan(text: string, isLast: boolean): void {
    if (this.sample !== undefined) this.sample += text.slice(0, SAMPLE_LENGTH - this.sample.length);
    this.backlog.scan(this.scanner.prepare?.(text, isLast) ?? text, isLast);
    const linesRead = this.context.line - 1 - this.options.skipLines;
    if (linesRead >= SAMPLE_LINES) this.judgeSample();
  }

  /** Gives the position at which the text to be read starts. */
  private skipLines(text: string): number {
    let at = this.lineEnds.begin(text);
    while (this.linesToSkip > 0) {
      const end = this.lineEnds.find(at);
      if (end === text.length) return end;
      at = this.lineEnds.skip(end);
      this.linesToSkip--;
      this.context.line++;
    }
    // The LF of the last CRLF may be still to come.
    this.isSkipping = at === text.length;
    return at;
  }

  private warnOfBytes(): void {
    const { context, decoder } = this;
    this.hasWarnedOfBytes = true;
    const fate = decoder.keepsBadBytes ? "are kept as they are" : "are replaced with \ufffd";
    context.warn(
      new MillraceWarning("BAD_ENCODING", `some bytes are not ${decoder.encoding}, and ${fate}`, {
        file: context.file.name,
        line: context.line + this.backlog.lineEnds,
        hint: "To decode them, name the encoding, as in --encoding windows-1252 (encoding).",
      }),
    );
  }

  private doubtEncoding(sample: string): Doubt | undefined {
    const isNulSeparator = Object.values<unknown>(this.options).includes("\0");
    if (isNulSeparator || !UTF16_WITHOUT_MARK.test(sample)) return undefined;
    const encoding = sample.startsWith("\0") ? "utf-16be" : "utf-16le";
    return {
      reason: "the input looks like UTF-16 without a byte-order mark",
      hint: `To read it so, use --encoding ${encoding} (encoding).`,
    };
  }
}
