import { MillraceWarning } from "../../../errors/millrace-error.js";
import { Decoder } from "../../../io/decoder.js";
import { Backlog } from "./scan-buffer.js";
import { LineSkipper } from "./line-skipper.js";
import { commentPrefixOf, type CommonReadOptions } from "./read-options.js";
import type { FormatWarning, ReadContext, Scanner } from "./reader.js";

/** How much of the start of an input is looked at for signs of a misreading. */
const SAMPLE_LINES = 8;
const SAMPLE_LENGTH = 16_384;

const UTF16_WITHOUT_MARK = /^(?:[^\0]\0){4}|^(?:\0[^\0]){4}/;

/** Decodes the bytes of one input, and feeds a scanner the text after the lines to be skipped. */
export class TextFeed {
  private readonly decoder: Decoder;
  private readonly backlog: Backlog;
  private readonly skipper: LineSkipper;
  private hasWarnedOfBytes = false;
  /** The start of the text, until it has been judged. */
  private sample: string | undefined = "";

  constructor(
    private readonly scanner: Scanner,
    private readonly options: CommonReadOptions,
    private readonly context: ReadContext,
  ) {
    this.decoder = new Decoder(options.encoding);
    this.backlog = new Backlog(scanner, options.maxRecordBytes, context);
    this.skipper = new LineSkipper(options.skipLines, context);
  }

  write(chunk: Buffer | string, isLast: boolean): void {
    const text = this.skipper.skip(this.decoder.decode(chunk, isLast));
    const badAt = this.hasWarnedOfBytes ? -1 : this.decoder.findBad(text);
    if (badAt >= 0) {
      // The lines before it are counted by scanning them.
      this.scan(text.slice(0, badAt), false);
      this.warnOfBytes();
    }
    this.scan(badAt < 0 ? text : text.slice(badAt), isLast);
    if (isLast) this.judgeSample();
  }

  /** Warns if the first lines suggest that the input is read the wrong way. */
  judgeSample(): void {
    const { sample, context } = this;
    if (sample === undefined) return;
    this.sample = undefined;
    const comment = commentPrefixOf(this.options);
    const lines = sample
      .split(/\r\n?|\n/, SAMPLE_LINES)
      .filter((line) => comment === undefined || !line.startsWith(comment));
    const warning = this.checkEncoding(sample) ?? this.scanner.checkFormat?.(lines);
    if (!warning) return;
    const details = { file: context.file.name, hint: warning.hint };
    context.warn(new MillraceWarning("WRONG_FORMAT", warning.reason, details));
  }

  private scan(text: string, isLast: boolean): void {
    if (this.sample !== undefined) this.sample += text.slice(0, SAMPLE_LENGTH - this.sample.length);
    this.backlog.scan(this.scanner.prepare?.(text, isLast) ?? text, isLast);
    const linesRead = this.context.line - 1 - this.options.skipLines;
    if (linesRead >= SAMPLE_LINES) this.judgeSample();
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

  private checkEncoding(sample: string): FormatWarning | undefined {
    const isNulSeparator = Object.values<unknown>(this.options).includes("\0");
    if (isNulSeparator || !UTF16_WITHOUT_MARK.test(sample)) return undefined;
    const encoding = sample.startsWith("\0") ? "utf-16be" : "utf-16le";
    return {
      reason: "the input looks like UTF-16 without a byte-order mark",
      hint: `To read it so, use --encoding ${encoding} (encoding).`,
    };
  }
}
