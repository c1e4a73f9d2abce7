import type { Origin } from "../../records/origin.js";
import type { Row } from "../../records/row.js";
import { perShape } from "../../records/shape.js";
import { unflattenLeaf } from "../../values/flatten.js";
import { INDENT, jsonKey, type JsonStyle, jsonText } from "../../values/json-text.js";
import { type Colors, painterOf } from "./colors.js";
import { type EmptyList, wantsEmptyList } from "./write-options.js";
import type { Formatter } from "./writer.js";

export interface JsonOptions extends JsonStyle {
  readonly list: boolean;
  readonly emptyList: EmptyList;
  readonly unflatten: boolean;
  readonly colors: Colors | undefined;
}

export class JsonFormatter implements Formatter {
  private hasRows = false;
  private readonly style: JsonStyle;

  /** What comes before each value: a brace or a comma, and the name. */
  private readonly labelsOf = perShape((shape) => {
    const [open, between] = this.options.multiline ? [`{\n${INDENT}`, `,\n${INDENT}`] : ["{", ", "];
    return shape.names.map((name, position) =>
      [position === 0 ? open : between, jsonKey(name, this.style), ": "].join(""),
    );
  });

  constructor(private readonly options: JsonOptions) {
    const { multiline, quoteAll, colors } = options;
    this.style = { multiline, quoteAll, painter: colors && painterOf(colors) };
  }

  row(row: Row): string {
    if (!this.options.list) return `${this.objectOf(row)}\n`;
    const text = (this.hasRows ? ",\n" : "[\n") + this.objectOf(row);
    this.hasRows = true;
    return text;
  }

  end(input: Origin): string {
    const { list, emptyList } = this.options;
    if (this.hasRows) return "\n]\n";
    return list && wantsEmptyList(emptyList, input) ? "[\n]\n" : "";
  }

  private objectOf(row: Row): string {
    if (row.size === 0) return "{ }";
    const { options } = this;
    const labels = this.labelsOf(row.shape);
    let text = "";
    for (let position = 0; position < labels.length; position++) {
      const value = row.valueAt(position);
      // The text of a primitive number is valid JSON, and cheaper to copy than to work out.
      const isPlainNumber =
        typeof value === "number" && Number.isFinite(value) && !options.quoteAll && !options.colors;
      text +=
        labels[position] +
        (isPlainNumber
          ? row.textAt(position)
          : jsonText(options.unflatten ? unflattenLeaf(value) : value, this.style, 1));
    }
    return text + (options.multiline ? "\n}" : "}");
  }
}
