import { MillraceWarning } from "../../../errors/millrace-error.js";
import type { Decoder } from "../../../io/decoder.js";
import { commentPrefixOf, type CommonReadOptions } from "./read-options.js";
import type { FormatWarning, ReadContext, Scanner } from "./reader-definition.js";

/** How much of the start of an input is looked at for signs of a misreading. */
const SAMPLE_LINES = 8;
const SAMPLE_LENGTH = 16_384;

const UTF16_WITHOUT_MARK = /^(?:[^\0]\0){4}|^(?:\0[^\0]){4}/;

/** A server that wants a login sends a page in place of the table, and so do some "exports". */
const WEB_PAGE = /^\s*<(?:!doctype html|html[\s>])/i;

/** Warns of an input that seems to be read in the wrong format or the wrong encoding. */
export class InputCheck {
  hasWarnedOfBytes = false;
  /** The start of the text, until it has been checked. */
  private sample: string | undefined = "";

  constructor(
    private readonly scanner: Scanner,
    private readonly options: CommonReadOptions,
    private readonly context: ReadContext,
  ) {}

  get isDone(): boolean {
    return this.sample === undefined;
  }

  /** Takes text that is about to be scanned. */
  addToSample(text: string): void {
    if (this.sample !== undefined) this.sample += text.slice(0, SAMPLE_LENGTH - this.sample.length);
  }

  checkSampleIfComplete(): void {
    const linesRead = this.context.line - 1 - this.options.skipLines;
    if (linesRead >= SAMPLE_LINES) this.checkSample();
  }

  /** Warns if the first lines suggest that the input is read the wrong way. Only the first call counts. */
  checkSample(): void {
    const { sample, context } = this;
    if (sample === undefined) return;
    this.sample = undefined;
    const comment = commentPrefixOf(this.options);
    const lines = sample
      .split(/\r\n?|\n/, SAMPLE_LINES)
      .filter((line) => comment === undefined || !line.startsWith(comment));
    const warning =
      this.checkEncoding(sample) ??
      this.checkForWebPage(sample) ??
      this.scanner.checkFormat?.(lines);
    if (!warning) return;
    const details = { file: context.file.name, hint: warning.hint };
    context.warn(new MillraceWarning("WRONG_FORMAT", warning.reason, details));
  }

  warnOfBadBytes(decoder: Decoder, line: number): void {
    const { context } = this;
    this.hasWarnedOfBytes = true;
    const fate = decoder.keepsBadBytes ? "are kept as they are" : "are replaced with \ufffd";
    context.warn(
      new MillraceWarning("BAD_ENCODING", `some bytes are not ${decoder.encoding}, and ${fate}`, {
        file: context.file.name,
        line,
        hint: "To decode them, name the encoding, as in --encoding windows-1252 (encoding), or use --auto (auto).",
      }),
    );
  }

  /** Formats without a header are also used to go through the lines of any text. */
  private checkForWebPage(sample: string): FormatWarning | undefined {
    if (!("header" in this.options) || !WEB_PAGE.test(sample)) return undefined;
    return {
      reason: "the input looks like a web page, and not like a table",
      hint: "If it was downloaded, the server may have sent a page for an error or a login.",
    };
  }

  private checkEncoding(sample: string): FormatWarning | undefined {
    const isNulSeparator = Object.values<unknown>(this.options).includes("\0");
    if (isNulSeparator || !UTF16_WITHOUT_MARK.test(sample)) return undefined;
    const encoding = sample.startsWith("\0") ? "utf-16be" : "utf-16le";
    return {
      reason: "the input looks like UTF-16 without a byte-order mark",
      hint: `To read it so, use --encoding ${encoding} (encoding), or --auto (auto).`,
    };
  }
}
