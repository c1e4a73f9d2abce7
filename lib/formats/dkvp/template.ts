import type { Shape } from "../../records/shape.js";
import type { TextChunk } from "../../records/text-chunk.js";
import { type CodeUnits, FixedText } from "../core/scanning/code-units.js";

/** The fast path for DKVP: a line with the names of those before it, and a separator of one character. */
export class DkvpTemplate {
  /** Each name with the pair separator after it. */
  private readonly labels: FixedText[];
  private readonly separator: number;

  constructor(
    readonly shape: Shape,
    labels: readonly string[],
    separator: string,
  ) {
    this.labels = labels.map((label) => new FixedText(label));
    this.separator = separator.charCodeAt(0);
  }

  /** Adds the fields of a line, and says whether it fits. If not, they must be taken back. */
  scan(units: CodeUnits, chunk: TextChunk, start: number, end: number): boolean {
    const { labels, separator } = this;
    const { codes } = units;
    let at = start;
    for (let index = 0; index < labels.length; index++, at++) {
      const valueStart = at + labels[index].codes.length;
      if (valueStart > end || !units.has(labels[index], at)) return false;
      at = valueStart;
      while (at < end && codes[at] !== separator) at++;
      chunk.addField(valueStart, at);
    }
    return at > end;
  }
}
