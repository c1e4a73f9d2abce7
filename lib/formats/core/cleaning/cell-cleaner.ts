// The options `trim`, `nfc`, `nullValues`, `skipEmpty` and `skipRepeatedHeaders`.
import type { Row } from "../../../records/row.js";
import { perShape, type Shape } from "../../../records/shape.js";
import type { Inference } from "../../../values/inference.js";
import { isCollection, isEmpty } from "../../../values/value.js";
import { shapeOfFields } from "../scanning/field-names.js";
import type { CleanOptions } from "./clean-options.js";

type TextRules = Pick<CleanOptions, "trim" | "nfc">;

/** Fixed-width exports pad with NULs, and text copied from a page brings spaces of no width. */
function isPadding(character: string): boolean {
  return /[\s\0\u200b]/.test(character);
}

export function cleanText(text: string, { trim, nfc }: TextRules): string {
  const composed = nfc ? text.normalize("NFC") : text;
  if (!trim) return composed;
  let [start, end] = [0, composed.length];
  while (start < end && isPadding(composed[start])) start++;
  while (end > start && isPadding(composed[end - 1])) end--;
  return composed.slice(start, end).replaceAll("\u00a0", " ");
}

/** Names that become the same are told apart as a reader does it, as `x` and `x_2`. */
function cleanNames(names: readonly string[], rules: TextRules): readonly string[] {
  const cleaned = names.map((name) => cleanText(name, rules));
  return shapeOfFields(cleaned, true).names;
}

/** A second field without a name is called `_2`. */
export function isNameless(name: string): boolean {
  return /^(?:_\d+)?$/.test(name);
}

interface Plan {
  readonly shape: Shape;
  readonly takesNulls: readonly boolean[];
  readonly nameless: readonly string[];
}

export class CellCleaner {
  private readonly nulls: ReadonlySet<string>;
  private readonly planFor = perShape((shape) => this.makePlan(shape));

  /** A format that tells numbers from strings itself, as JSON does, is given no `inference`. */
  constructor(
    private readonly options: CleanOptions & { header?: unknown; ragged?: unknown },
    private readonly inference: Inference | undefined,
  ) {
    this.nulls = new Set(options.nullValues);
  }

  static isWanted({
    trim,
    nfc,
    nullValues,
    skipEmpty,
    skipRepeatedHeaders,
  }: CleanOptions): boolean {
    return trim || nfc || skipEmpty || skipRepeatedHeaders || nullValues !== undefined;
  }

  /** Cleans a row, and says whether it is to be kept. */
  apply(row: Row): boolean {
    const { trim, nfc, skipEmpty, skipRepeatedHeaders } = this.options;
    const { shape, takesNulls, nameless } = this.planFor(row.shape);
    row.shape = shape;
    if (trim || nfc) for (let at = 0; at < shape.size; at++) this.cleanCell(row, at);
    if (skipRepeatedHeaders && repeatsHeader(row)) return false;
    if (skipEmpty && shape.names.every((_, at) => isEmpty(row.valueAt(at)))) return false;
    for (let at = 0; at < takesNulls.length; at++) {
      if (takesNulls[at] && this.isNull(row, at)) row.setAt(at, "");
    }
    for (const name of nameless) if (isEmpty(row.get(name))) row.remove(name);
    return true;
  }

  private cleanCell(row: Row, position: number): void {
    const { inference } = this;
    const text = inference ? row.textAt(position) : row.valueAt(position);
    if (typeof text !== "string") return;
    const cleaned = cleanText(text, this.options);
    if (cleaned === text) return;
    row.setAt(position, inference ? inference(cleaned, 0, cleaned.length) : cleaned);
  }

  private isNull(row: Row, position: number): boolean {
    if (this.inference) return this.nulls.has(row.textAt(position));
    const value = row.valueAt(position);
    return !isCollection(value) && !isEmpty(value) && this.nulls.has(row.textAt(position));
  }

  private makePlan(read: Shape): Plan {
    const { nullValues, nullFields, skipEmpty, header, ragged } = this.options;
    const names = cleanNames(read.names, this.options);
    const isSame = names.every((name, at) => name === read.nameAt(at));
    // A field past the end of the header is named by its position.
    const isExtra = (name: string, at: number): boolean =>
      header === true && ragged === true && name === String(at + 1);
    return {
      shape: isSame ? read : read.arrange(names.map((name, at) => [name, read.nameAt(at)])),
      takesNulls: nullValues ? names.map((name) => nullFields?.includes(name) ?? true) : [],
      nameless: skipEmpty ? names.filter((name, at) => isNameless(name) || isExtra(name, at)) : [],
    };
  }
}

/**
 * Whether a row repeats the header. In files that were joined end to end, it may start with a
 * byte-order mark.
 */
export function repeatsHeader(row: Row): boolean {
  return row.shape.names.every((name, position) => {
    const text = row.textAt(position).replace(/^\ufeff/, "");
    return text.trim() === name.trim() || (text === "" && isNameless(name));
  });
}
