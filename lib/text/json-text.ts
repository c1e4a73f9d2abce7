import {
  BACKSLASH,
  FIRST_SURROGATE,
  MINUS,
  NINE,
  POINT,
  QUOTE,
  SPACE,
  ZERO,
} from "../values/characters.js";
import { isNumeric } from "../values/numbers.js";
import { type Scalar, scalarText } from "../values/scalar-text.js";
import { checkDepth, isCollection, Numeral, type Value } from "../values/value.js";

export interface JsonStyle {
  /** One entry a line; an array of scalars stays on one. */
  readonly multiline: boolean;
  /** Writes every scalar as a string. */
  readonly quoteAll?: boolean;
  /** Colours the text of keys and of scalars. */
  readonly painter?: Readonly<Record<"key" | "value", (text: string) => string>>;
}

export const INDENT = "  ";

export const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?$/;

/** A value as valid JSON, laid out as Miller does. */
export function jsonText(value: Value, style: JsonStyle, depth = 0): string {
  if (!isCollection(value)) {
    const text = style.quoteAll ? jsonString(scalarText(value)) : jsonScalar(value);
    return style.painter ? style.painter.value(text) : text;
  }
  checkDepth(depth);
  if (Array.isArray(value)) {
    const elements = value.map((element) => jsonText(element, style, depth + 1));
    return enclose("[", elements, "]", style.multiline && value.some(isCollection), depth);
  }
  const entries: string[] = [];
  for (const [key, inner] of value) {
    entries.push(`${jsonKey(key, style)}: ${jsonText(inner, style, depth + 1)}`);
  }
  return enclose("{", entries, "}", style.multiline, depth);
}

export function jsonKey(key: string, { painter }: JsonStyle): string {
  return painter ? painter.key(jsonString(key)) : jsonString(key);
}

function enclose(
  open: string,
  parts: string[],
  close: string,
  stacked: boolean,
  depth: number,
): string {
  if (!stacked || parts.length === 0) return open + parts.join(", ") + close;
  const margin = `\n${INDENT.repeat(depth)}`;
  return open + margin + INDENT + parts.join(`,${margin}${INDENT}`) + margin + close;
}

function jsonScalar(value: Scalar): string {
  if (typeof value === "string") return jsonString(value);
  if (value === null || typeof value === "boolean") return String(value);
  const text = scalarText(value);
  if (typeof value === "number" && Number.isFinite(value)) return text;
  const isNumber = isNumeric(value) && !(value instanceof Numeral && value.isString);
  return isNumber ? jsonNumber(text) : jsonString(text);
}

/** `.5` and `5.` gain a zero; a spelling that JSON has no number for becomes a string. */
function jsonNumber(text: string): string {
  if (isPlainDecimal(text) || JSON_NUMBER.test(text)) return text;
  const mended = text.replace(/^(-?)\./, "$10.").replace(/\.(?!\d)/, ".0");
  return JSON_NUMBER.test(mended) ? mended : jsonString(text);
}

/** Whether a stretch of text is a JSON number without an exponent. This is faster than the regex. */
export function isPlainDecimal(text: string, start = 0, end = text.length): boolean {
  const first = start < end && text.charCodeAt(start) === MINUS ? start + 1 : start;
  let point = end;
  for (let at = first; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code >= ZERO && code <= NINE) continue;
    if (code !== POINT || point < end) return false;
    point = at;
  }
  // More than 18 digits may not fit 64 bits, so they are left to the general path.
  if (point === first || point === end - 1 || point - first > 18) return false;
  return point === first + 1 || text.charCodeAt(first) !== ZERO;
}

export function jsonString(text: string): string {
  return needsEscapes(text) ? escaped(text) : `"${text}"`;
}

/** Whether text may need more than quotes around it to be a JSON string. */
export function needsEscapes(text: string, start = 0, end = text.length): boolean {
  for (let at = start; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code < SPACE || code === QUOTE || code === BACKSLASH || code >= FIRST_SURROGATE) {
      return true;
    }
  }
  return false;
}

/** The lone surrogates that stand for raw bytes stay unescaped, to be written as those bytes. */
function escaped(text: string): string {
  const json = JSON.stringify(text);
  if (text.isWellFormed()) return json;
  return json.replace(/\\(?:u(dc[89a-f].)|.)/g, (escape, byte?: string) =>
    byte === undefined ? escape : String.fromCharCode(parseInt(byte, 16)),
  );
}
