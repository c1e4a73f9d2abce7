// The package `yaml` builds a tree for each record before it writes it, which is many times slower.
import type { Origin } from "../../records/origin.js";
import type { Row } from "../../records/row.js";
import { perShape } from "../../records/shape.js";
import { unflattenLeaf } from "../../values/flatten.js";
import { INDENT } from "../../text/json-text.js";
import { checkDepth, type Collection, isCollection, type Value } from "../../values/value.js";
import { type Colors, type Painter, painterOf } from "../core/writing/colors.js";
import { type EmptyList, wantsEmptyList } from "../core/writing/write-options.js";
import type { Formatter } from "../core/writing/writer.js";
import { yamlScalar } from "./scalar-text.js";

export interface YamlOptions {
  readonly list: boolean;
  readonly emptyList: EmptyList;
  readonly unflatten: boolean;
  readonly colors: Colors | undefined;
}

/** The longest key that YAML allows without a question mark before it. */
const LONGEST_SIMPLE_KEY = 1000;

export class YamlFormatter implements Formatter {
  readonly holdsRows = false;
  private hasRows = false;
  private readonly painter: Painter;
  private readonly margin: string;

  private readonly labelsOf = perShape(({ names }) =>
    names.map(
      (name, position) => (position > 0 ? this.margin : "") + this.label(name, this.margin),
    ),
  );

  constructor(private readonly options: YamlOptions) {
    this.painter = painterOf(options.colors);
    this.margin = options.list ? INDENT : "";
  }

  row(row: Row): string {
    const { list, unflatten } = this.options;
    const marker = this.hasRows ? "---\n" : "";
    let text = list ? "- " : marker;
    this.hasRows = true;
    if (row.size === 0) return `${text}{}\n`;
    const labels = this.labelsOf(row.shape);
    const inner = this.margin + INDENT;
    for (let position = 0; position < labels.length; position++) {
      const value = row.valueAt(position);
      text += labels[position];
      // The text of a primitive number is cheaper to copy than to work out.
      text += Number.isFinite(value)
        ? ` ${this.painter.value(row.textAt(position))}\n`
        : this.afterKey(unflatten ? unflattenLeaf(value) : value, inner, 1);
    }
    return text;
  }

  end(input: Origin): string {
    const { list, emptyList } = this.options;
    return list && !this.hasRows && wantsEmptyList(emptyList, input) ? "[]\n" : "";
  }

  private label(name: string, margin: string): string {
    const key = yamlScalar(name);
    const painted = this.painter.key(key);
    return key.length > LONGEST_SIMPLE_KEY ? `? ${painted}\n${margin}:` : `${painted}:`;
  }

  private afterKey(value: Value, margin: string, depth: number): string {
    const isBlock = isCollection(value) && !isEmptyCollection(value);
    return (isBlock ? `\n${margin}` : " ") + this.lines(value, margin, depth);
  }

  /** The lines of a value. All but the first start with the margin. */
  private lines(value: Value, margin: string, depth: number): string {
    if (!isCollection(value)) return `${this.painter.value(yamlScalar(value, margin))}\n`;
    if (isEmptyCollection(value)) return Array.isArray(value) ? "[]\n" : "{}\n";
    checkDepth(depth);
    const inner = margin + INDENT;
    const entries = Array.isArray(value)
      ? value.map((item) => `- ${this.lines(item, inner, depth + 1)}`)
      : Array.from(
          value,
          ([name, field]) => this.label(name, margin) + this.afterKey(field, inner, depth + 1),
        );
    return entries.join(margin);
  }
}

function isEmptyCollection(collection: Collection): boolean {
  return (Array.isArray(collection) ? collection.length : collection.size) === 0;
}
