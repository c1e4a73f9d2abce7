import { LineEnds } from "../scanning/line-ends.js";
import type { ReadContext } from "./reader.js";

/** Passes over some lines without holding them, however they are cut into texts. */
export class LineSkipper {
  isDone = false;
  private readonly lineEnds = new LineEnds(undefined);

  constructor(
    private count: number,
    private readonly context: ReadContext,
  ) {}

  /** Gives what is left of a text. */
  skip(text: string): string {
    if (this.isDone) return text;
    let at = this.lineEnds.begin(text);
    for (; this.count > 0; this.count--) {
      const end = this.lineEnds.find(at);
      if (end === text.length) return "";
      at = this.lineEnds.skip(end);
      this.context.line++;
    }
    // The LF of the last CRLF may be still to come.
    this.isDone = at < text.length;
    return text.slice(at);
  }
}
