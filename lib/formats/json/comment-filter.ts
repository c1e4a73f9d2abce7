import { recordTooLong } from "../core/reading/limits.js";
import { commentPrefixOf, type CommonReadOptions } from "../core/reading/read-options.js";
import type { ReadContext } from "../core/reading/reader.js";

const LINE_PARTS = /[\n\r]|[^\n\r]+/g;

/** Takes comment lines out of a format whose records they may stand in the middle of. */
export class CommentFilter {
  /** The start of the current line, while it is or may become a comment. */
  private held = "";
  private line: "undecided" | "comment" | "data" = "undecided";

  private constructor(
    private readonly prefix: string,
    private readonly limit: number,
    private readonly context: ReadContext,
  ) {}

  static for(options: CommonReadOptions, context: ReadContext): CommentFilter | undefined {
    const prefix = commentPrefixOf(options);
    if (prefix === undefined) return undefined;
    return new CommentFilter(prefix, options.maxRecordBytes, context);
  }

  filter(text: string, isLast: boolean): string {
    const kept = text.replace(LINE_PARTS, (part) =>
      part === "\n" || part === "\r" ? this.endLine() + part : this.continueLine(part),
    );
    return isLast ? kept + this.endLine() : kept;
  }

  private continueLine(part: string): string {
    if (this.line === "data") return part;
    const start = (this.held += part);
    if (this.line === "comment") {
      if (start.length > this.limit) throw recordTooLong(this.limit);
    } else if (start.startsWith(this.prefix)) this.line = "comment";
    else if (!this.prefix.startsWith(start)) {
      this.line = "data";
      this.held = "";
      return start;
    }
    return "";
  }

  private endLine(): string {
    const { held, line } = this;
    this.held = "";
    this.line = "undecided";
    if (line !== "comment") return held;
    // As in Miller, it is printed ahead of the records that were read with it.
    this.context.comment(held, true);
    // The space keeps a CR before the comment and an LF after it from passing for one line end.
    return " ";
  }
}
