import { CR, LF, SPACE, TAB } from "../../values/characters.js";

export interface QuoteOptions {
  readonly quoteChar: string | undefined;
  readonly escapeChar: string | undefined;
  readonly lazyQuotes: boolean;
  readonly trimLeadingSpace: boolean;
}

/** Finds where the quoted fields of CSV end. */
export class Quotes {
  readonly mark: string;
  readonly code: number;
  /** What keeps a quote from closing its field. In RFC 4180 it is another quote. */
  readonly escape: string;

  constructor(
    private readonly options: QuoteOptions,
    private readonly separator: string,
    private readonly recordSeparator: string | undefined,
  ) {
    this.mark = options.quoteChar ?? '"';
    this.code = this.mark.charCodeAt(0);
    this.escape = options.escapeChar ?? this.mark;
  }

  /** The position of the quote that closes the one at `open`, or the length of the text. */
  closing(text: string, open: number): number {
    const { mark } = this;
    if (this.escape !== mark) return this.closingUnescaped(text, open);
    for (let at = text.indexOf(mark, open + 1); at >= 0; at = text.indexOf(mark, at + 1)) {
      if (at + 1 < text.length && text.charCodeAt(at + 1) === this.code) at++;
      else if (!this.options.lazyQuotes || this.endsField(text, at + 1)) return at;
    }
    return text.length;
  }

  /** Makes a test of whether more text takes the record that starts with `rest` to a line end. */
  watchForEnd(rest: string): (more: string) => boolean {
    const { lazyQuotes, trimLeadingSpace } = this.options;
    const separatorEnd = this.separator.charCodeAt(this.separator.length - 1);
    const escape = this.escape.charCodeAt(0);
    let state: "start" | "plain" | "quoted" | "escaped" | "closed" = "start";
    const reachesLineEnd = (text: string): boolean => {
      for (let at = 0; at < text.length; at++) {
        const code = text.charCodeAt(at);
        if (state === "escaped") state = "quoted";
        else if (state === "quoted") {
          if (code === this.code) state = "closed";
          else if (code === escape) state = "escaped";
        } else if (code === LF || code === CR) return true;
        else if (code === separatorEnd) state = "start";
        else if (code === this.code && state !== "plain") state = "quoted";
        else if (state === "closed" && lazyQuotes && this.separator.length === 1) state = "quoted";
        else if (!trimLeadingSpace || (code !== SPACE && code !== TAB)) state = "plain";
      }
      return false;
    };
    reachesLineEnd(rest);
    return reachesLineEnd;
  }

  private closingUnescaped(text: string, open: number): number {
    for (let at = open + 1; at < text.length; at++) {
      if (text[at] === this.escape) at++;
      else if (text[at] === this.mark) return at;
    }
    return text.length;
  }

  private endsField(text: string, at: number): boolean {
    if (at === text.length || text.startsWith(this.separator, at)) return true;
    if (this.recordSeparator !== undefined) return text.startsWith(this.recordSeparator, at);
    return text[at] === "\n" || text[at] === "\r";
  }
}
