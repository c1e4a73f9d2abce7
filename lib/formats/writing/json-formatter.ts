import type { Origin } from "../../records/origin.js";
import type { Row } from "../../records/row.js";
import { perShape } from "../../records/shape.js";
import type { Source } from "../../records/source.js";
import { TextChunk } from "../../records/text-chunk.js";
import { NINE } from "../../values/characters.js";
import { unflattenLeaf } from "../../values/flatten.js";
import { inferSlice } from "../../values/inference.js";
import {
  INDENT,
  isPlainDecimal,
  jsonKey,
  type JsonStyle,
  jsonText,
  needsEscapes,
} from "../../values/json-text.js";
import { type Colors, painterOf } from "./colors.js";
import { type EmptyList, wantsEmptyList } from "./write-options.js";
import type { Formatter } from "./writer.js";

export interface JsonOptions extends JsonStyle {
  readonly list: boolean;
  readonly emptyList: EmptyList;
  readonly unflatten: boolean;
  readonly colors: Colors | undefined;
}

// The quotes of plain strings are part of the joints around them, which spares two concatenations
// for each. These bits say which of its four forms a joint takes.
const CLOSES_QUOTE = 1;
const OPENS_QUOTE = 2;
const FORMS = 4;

export class JsonFormatter implements Formatter {
  private hasRows = false;
  private readonly style: JsonStyle;
  /** Whether numbers and plain strings are written with no more than their own text. */
  private readonly isPlain: boolean;
  private readonly endings: readonly string[];

  /** What comes before each value: a brace or a comma, and the name. */
  private readonly labelsOf = perShape(({ names }) => {
    const [open, between] = this.options.multiline ? [`{\n${INDENT}`, `,\n${INDENT}`] : ["{", ", "];
    const bare = names.map(
      (name, at) => `${at === 0 ? open : between}${jsonKey(name, this.style)}: `,
    );
    return { bare, joints: new Array<string | undefined>(FORMS * names.length) };
  });

  constructor(private readonly options: JsonOptions) {
    const { multiline, quoteAll, colors, list } = options;
    this.style = { multiline, quoteAll, painter: colors && painterOf(colors) };
    this.isPlain = !quoteAll && !colors;
    const ending = (multiline ? "\n}" : "}") + (list ? "" : "\n");
    this.endings = [ending, `"${ending}`];
  }

  row(row: Row): string {
    if (!this.options.list) return row.size === 0 ? "{}\n" : this.objectOf(row);
    const text = (this.hasRows ? ",\n" : "[\n") + (row.size === 0 ? "{}" : this.objectOf(row));
    this.hasRows = true;
    return text;
  }

  end(input: Origin): string {
    const { list, emptyList } = this.options;
    if (this.hasRows) return "\n]\n";
    return list && wantsEmptyList(emptyList, input) ? "[\n]\n" : "";
  }

  private objectOf(row: Row): string {
    const { isPlain, options } = this;
    const { bare, joints } = this.labelsOf(row.shape);
    const isUntyped = isPlain && isUntypedText(row.source);
    let object = "";
    let form = 0;
    for (let position = 0; position < bare.length; position++) {
      const field = isUntyped ? row.sourceFieldAt(position) : -1;
      let text = field < 0 ? "" : row.source.textAt(field);
      // The commonest fields are told by their text, without working out a value.
      if (isPlainWord(text)) form |= OPENS_QUOTE;
      else if (!isPlainDecimal(text)) {
        const value = row.valueAt(position);
        if (isPlain && typeof value === "string" && isPlainString(value)) {
          form |= OPENS_QUOTE;
          text = value;
        } else if (isPlain && Number.isFinite(value)) text = row.textAt(position);
        else text = jsonText(options.unflatten ? unflattenLeaf(value) : value, this.style, 1);
      }
      object += joints[FORMS * position + form] ??= jointOf(bare[position], form);
      object += text;
      form = form & OPENS_QUOTE ? CLOSES_QUOTE : 0;
    }
    return object + this.endings[form];
  }
}

/** Whether the types of a source's fields follow from their text alone, by the usual rule. */
function isUntypedText(source: Source): boolean {
  return source.constructor === TextChunk && (source as TextChunk).inference === inferSlice;
}

/** Text that cannot be a number, and is a plain string. */
function isPlainWord(text: string): boolean {
  return text.length > 0 && text.charCodeAt(0) > NINE && isPlainString(text);
}

/** Text that needs no escapes, and does not stand for an empty collection. */
function isPlainString(text: string): boolean {
  return !needsEscapes(text) && (text.length !== 2 || unflattenLeaf(text) === text);
}

/** Joining gives a flat string, which is faster to copy than a concatenation. */
function jointOf(label: string, form: number): string {
  return [form & CLOSES_QUOTE ? '"' : "", label, form & OPENS_QUOTE ? '"' : ""].join("");
}
