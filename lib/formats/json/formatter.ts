import type { Origin } from "../../records/origin.js";
import { ReusedText } from "../../records/reused-text.js";
import type { Row } from "../../records/row.js";
import { perShape, type Shape } from "../../records/shape.js";
import { QUOTE } from "../../values/characters.js";
import { unflattenLeaf } from "../../values/flatten.js";
import { INDENT, jsonKey, type JsonStyle, jsonText } from "../../text/json-text.js";
import type { Value } from "../../values/value.js";
import type { RowLayout } from "../core/simd/layout.js";
import { type Colors, painterOf } from "../core/writing/colors.js";
import { hasJsonForms, jsonFormOf } from "./forms.js";
import type { OutputBuffer } from "../core/writing/output-buffer.js";
import { type EmptyList, wantsEmptyList } from "../core/writing/write-options.js";
import type { Formatter } from "../core/writing/writer.js";

export interface JsonOptions extends JsonStyle {
  readonly list: boolean;
  readonly emptyList: EmptyList;
  readonly unflatten: boolean;
  readonly colors: Colors | undefined;
}

export class JsonFormatter implements Formatter {
  readonly holdsRows = false;
  private hasRows = false;
  private readonly style: JsonStyle;
  /** Whether numbers and plain strings are written with no more than their own text. */
  private readonly isPlain: boolean;
  private readonly ending: string;

  /** What comes before each value: a brace or a comma, and the name. */
  private readonly labelsOf = perShape(({ names }) => {
    const [open, between] = this.options.multiline ? [`{\n${INDENT}`, `,\n${INDENT}`] : ["{", ", "];
    return names.map(
      (name, at) => new ReusedText(`${at === 0 ? open : between}${jsonKey(name, this.style)}: `),
    );
  });

  private readonly layoutFor = perShape((shape): RowLayout => {
    const { list, multiline } = this.options;
    const [first, ...others] = this.labelsOf(shape).map(({ text }) => text);
    const labels = [(list ? ",\n" : "") + first, ...others, this.ending + (list ? "" : "\n")];
    return { labels, values: { kind: "json", multiline } };
  });

  constructor(private readonly options: JsonOptions) {
    const { multiline, quoteAll, colors } = options;
    this.style = { multiline, quoteAll, painter: colors && painterOf(colors) };
    this.isPlain = !quoteAll && !colors;
    this.ending = multiline ? "\n}" : "}";
  }

  row(row: Row, buffer: OutputBuffer): string {
    const { list } = this.options;
    if (list) buffer.add(this.hasRows ? ",\n" : "[\n");
    this.addMembers(buffer, row);
    buffer.add(row.size === 0 ? "{}" : this.ending);
    this.hasRows = true;
    return list ? "" : "\n";
  }

  layoutOf(shape: Shape): RowLayout | undefined {
    return this.isPlain ? this.layoutFor(shape) : undefined;
  }

  carry(): boolean {
    return this.hasRows;
  }

  resume(hasRows: boolean): void {
    this.hasRows = hasRows;
  }

  end(input: Origin): string {
    const { list, emptyList } = this.options;
    if (!list) return "";
    if (this.hasRows) return "\n]\n";
    return wantsEmptyList(emptyList, input) ? "[\n]\n" : "";
  }

  private addMembers(buffer: OutputBuffer, row: Row): void {
    const labels = this.labelsOf(row.shape);
    const chunk = this.isPlain && hasJsonForms(row.source) ? row.source : undefined;
    for (let position = 0; position < labels.length; position++) {
      buffer.copy(labels[position]);
      const field = row.sourceFieldAt(position);
      const form = chunk && field >= 0 ? jsonFormOf(chunk, field) : "other";
      if (!chunk || form === "other") {
        this.addValue(buffer, row.valueAt(position));
        continue;
      }
      if (form === "quoted") buffer.addByte(QUOTE);
      buffer.addField(chunk, field);
      if (form === "quoted") buffer.addByte(QUOTE);
    }
  }

  private addValue(buffer: OutputBuffer, value: Value): void {
    if (this.isPlain && typeof value === "number" && Number.isFinite(value)) {
      buffer.addNumber(value);
    } else {
      buffer.add(jsonText(this.options.unflatten ? unflattenLeaf(value) : value, this.style, 1));
    }
  }
}
