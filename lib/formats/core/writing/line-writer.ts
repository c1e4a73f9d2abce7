import { Foreign } from "../../../records/cell.js";
import { ReusedText } from "../../../records/reused-text.js";
import type { Row } from "../../../records/row.js";
import { perShape, type Shape } from "../../../records/shape.js";
import { TextChunk } from "../../../records/text-chunk.js";
import type { RowLayout } from "../simd/layout.js";
import type { LineStyle } from "./line-style.js";
import { type OutputBuffer, type CharacterSet, characterSetOf } from "./output-buffer.js";

interface Plan {
  readonly labels: readonly ReusedText[] | undefined;
  /** For each position, how many fields from there on stand side by side in the input too. */
  readonly runs: readonly number[];
  /** The layout that was asked for last. */
  layout: RowLayout | undefined;
}

/**
 * Writes the fields of a row on one line. Those that stood side by side in the input, and are
 * untouched, are copied in one piece.
 */
export class LineWriter {
  private readonly planFor: (shape: Shape) => Plan;
  private readonly specialSet: CharacterSet | undefined;
  private readonly keepsNumbers: boolean;

  /** `labelOf` gives what stands before the value of a field, if anything does. */
  constructor(
    private readonly style: LineStyle,
    labelOf?: (name: string) => string,
  ) {
    const { special } = style;
    this.specialSet = special === undefined ? undefined : characterSetOf(special);
    this.keepsNumbers = special !== undefined && !/[-+.\w]/.test(special);
    this.planFor = perShape((shape) => ({
      labels: labelOf && shape.names.map((name) => new ReusedText(labelOf(name))),
      // A copied run would bring the old names with it, so renamed fields are written one by one.
      runs: labelOf && shape.isRenamed ? shape.names.map(() => 1) : runsOf(shape),
      layout: undefined,
    }));
  }

  add(buffer: OutputBuffer, row: Row): void {
    const { source } = row;
    const { dialects, separator } = this.style;
    const { labels, runs } = this.planFor(row.shape);
    const canCopy =
      source instanceof TextChunk &&
      source.dialect !== undefined &&
      dialects.includes(source.dialect);
    let runEnd = 0;
    for (let position = 0; position < runs.length;) {
      if (position > 0) buffer.add(separator);
      if (labels) buffer.copy(labels[position]);
      const first = row.sourceFieldAt(position);
      if (canCopy && position >= runEnd) {
        runEnd = position + row.countUntouched(position, runs[position]);
      }
      const count = canCopy ? source.countVerbatim(first, runEnd - position) : 0;
      if (canCopy && count > 0) {
        buffer.copy(source, source.startOf(first), source.endOf(first + count - 1));
        position += count;
      } else {
        this.addField(buffer, row, position++);
      }
    }
  }

  /** What `add` writes for rows of a shape, with this ending after each; see `Formatter.layoutOf`. */
  layoutOf(shape: Shape, ending: string): RowLayout | undefined {
    const { special, separator, dialects, needsQuotes } = this.style;
    if (special === undefined || !this.keepsNumbers || /[^\0-\x7f]/.test(special)) return undefined;
    const plan = this.planFor(shape);
    if (plan.layout?.labels.at(-1) === ending) return plan.layout;
    const labels = shape.names.map(
      (_, at) => (at > 0 ? separator : "") + (plan.labels?.[at].text ?? ""),
    );
    // One character of a longer separator needs no quotes in the middle of a field.
    const quotesSpecial = Array.from(special).every((character) => needsQuotes?.(`a${character}a`));
    const values = { kind: "line", special, quotesSpecial, dialects, runs: plan.runs } as const;
    return (plan.layout = { labels: [...labels, ending], values });
  }

  private addField(buffer: OutputBuffer, row: Row, position: number): void {
    const { source } = row;
    const field = row.sourceFieldAt(position);
    const cell = field < 0 ? row.cellAt(position) : undefined;
    if (typeof cell === "number" && this.keepsNumbers) {
      buffer.addNumber(cell);
    } else if (field >= 0 && this.style.special === "" && TextChunk.isPlain(source)) {
      buffer.addField(source, field);
    } else if (this.style.encodeEscaped && cell instanceof Foreign && cell.escapedText) {
      buffer.add(this.style.encodeEscaped(cell.escapedText));
    } else {
      this.addText(buffer, row.textAt(position));
    }
  }

  private addText(buffer: OutputBuffer, text: string): void {
    const { specialSet, style } = this;
    if (specialSet && buffer.addPlain(text, specialSet)) return;
    if (!style.needsQuotes) buffer.add(style.encode(text));
    else if (style.needsQuotes(text)) buffer.addQuoted(text);
    else buffer.add(text);
  }
}

function runsOf({ slots, size }: Shape): number[] {
  const runs = slots.slice(0, size).fill(1);
  for (let position = size - 2; position >= 0; position--) {
    if (slots[position + 1] === slots[position] + 1) runs[position] += runs[position + 1];
  }
  return runs;
}
