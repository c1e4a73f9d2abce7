import { type Dialect, TextChunk } from "../../../records/text-chunk.js";
import { LineEnds } from "./line-ends.js";
import { type CommentOptions, commentPrefixOf } from "../reading/read-options.js";
import type { Boundary, ReadContext, Scanner } from "../reading/reader-definition.js";
import type { DelimitedLineScanner } from "./delimited-lines.js";

export interface LineOptions extends CommentOptions {
  readonly recordSeparator?: string | undefined;
}

/** What `scanRecord` returns for a record that goes on past the text. */
export const NEEDS_MORE = -1;

/** The scanner of a format that is read line by line. It sees to line ends and comments. */
export abstract class LineScanner implements Scanner {
  /** See `TextChunk`. */
  protected dialect: Dialect | undefined = undefined;
  /** A fast path, which leaves to `scanRecord` the lines that it cannot read. */
  protected delimitedLines: DelimitedLineScanner | undefined = undefined;
  protected readonly lineEnds: LineEnds;
  protected readonly commentPrefix: string | undefined;

  constructor(
    options: LineOptions,
    protected readonly context: ReadContext,
  ) {
    this.lineEnds = new LineEnds(options.recordSeparator);
    this.commentPrefix = commentPrefixOf(options);
  }

  scan(text: string, isLast: boolean): number {
    const { context, lineEnds, commentPrefix } = this;
    const chunk = new TextChunk(text, context.inference, this.dialect);
    let start = lineEnds.begin(text);
    for (;;) {
      if (this.delimitedLines) start = this.delimitedLines.scan(chunk, start);
      if (start >= text.length) break;
      let end = lineEnds.find(start);
      if (end === text.length && !isLast) break;
      if (commentPrefix !== undefined && text.startsWith(commentPrefix, start)) {
        context.comment(text.slice(start, end));
      } else {
        end = this.scanRecord(chunk, start, end, isLast);
        if (end === NEEDS_MORE) break;
      }
      context.line++;
      start = lineEnds.skip(end);
    }
    if (isLast) this.finish?.();
    return start;
  }

  scanBytes(bytes: Buffer): number {
    const { delimitedLines, dialect } = this;
    if (!delimitedLines || dialect === undefined || !this.lineEnds.isAtStandardLineStart) return 0;
    return delimitedLines.scanBytes(bytes, dialect, this.context);
  }

  canSkipLine(): boolean {
    return this.lineEnds.custom === undefined;
  }

  watchForEnd(rest: string): (more: string) => boolean;
  watchForEnd(): (more: string) => boolean {
    const last = this.lineEnds.custom?.at(-1);
    return (more) => (last === undefined ? /[\n\r]/.test(more) : more.includes(last));
  }

  /** The boundary after a line, for a scanner that remembers no more than this state. */
  protected lineBoundary(state: string | undefined): Boundary | undefined {
    const isKnown = state !== undefined && this.lineEnds.custom === undefined;
    return isKnown ? { delimiter: "\n", state } : undefined;
  }

  /**
   * Reads the line from `start` to `end`, and returns `end`. A format whose record may go on past
   * the line returns the line end at which it does stop, or `NEEDS_MORE`.
   */
  protected abstract scanRecord(
    chunk: TextChunk,
    start: number,
    end: number,
    isLast: boolean,
  ): number;

  /** Emits a record that the end of the input completes. */
  protected finish?(): void;
}
