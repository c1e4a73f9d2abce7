import { jsonText } from "./json-text.js";
import { scalarText } from "../values/scalar-text.js";
import { isCollection, type Value } from "../values/value.js";

/** The text of any value, as Miller prints it; a collection is JSON over several lines. */
export function textOf(value: Value): string {
  if (typeof value === "string") return value;
  return isCollection(value) ? jsonText(value, { multiline: true }) : scalarText(value);
}

/**
 * Whether all characters fit one byte. V8 answers this for one-byte strings without reading them.
 */
export function isLatin1(text: string): boolean {
  return !/[\u0100-\uffff]/.test(text);
}

/** The length in characters, not UTF-16 units. */
export function characterCount(text: string): number {
  let count = text.length;
  for (let at = 0; at < text.length; at++) {
    if ((text.codePointAt(at) ?? 0) > 0xffff) count--;
  }
  return count;
}

/** Like `replaceAll`, which takes several times as long on the short text of a field. */
export function replaceEach(text: string, part: string, replacement: string): string {
  let result = "";
  let copied = 0;
  for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, copied)) {
    result += text.slice(copied, at) + replacement;
    copied = at + part.length;
  }
  return copied === 0 ? text : result + text.slice(copied);
}
