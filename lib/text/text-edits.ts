// Edits of text that functions and verbs share. Positions count characters, not UTF-16 units.
import { excerpt } from "../errors/millrace-error.js";
import { SPACE, TAB } from "../values/characters.js";
import { replaceEach } from "./text.js";
import { bytesToText, textToBytes } from "./utf8.js";
import { checkDepth, ErrorValue, Numeral, type Value } from "../values/value.js";

/**
 * The text of a value that is a string. That includes a string such as "5", which also counts as a
 * number.
 */
export function stringOf(value: Value): string | undefined {
  if (typeof value === "string") return value;
  return value instanceof Numeral && value.isString ? value.text : undefined;
}

/** Edits a string, and leaves any other value as it is. */
export function editString(value: Value, edit: (text: string) => Value): Value {
  const text = stringOf(value);
  if (text === undefined) return value;
  const edited = edit(text);
  return edited === text ? value : edited;
}

/** The characters from `start` up to, but not including, `end`, both counted from 0. */
export function sliceCharacters(text: string, start: number, end: number): string {
  const from = advance(text, 0, start);
  return text.slice(from, advance(text, from, end - start));
}

function advance(text: string, from: number, characters: number): number {
  let at = from;
  for (let left = characters; left > 0 && at < text.length; left--) {
    at += (text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1;
  }
  return at;
}

// Case changes letter by letter, as in Miller: ß does not become SS, nor a final Σ become ς.

export function upperCase(text: string): string {
  const upper = text.toUpperCase();
  if (upper.length === text.length) return upper;
  return Array.from(text, (letter) => {
    const changed = letter.toUpperCase();
    return changed.length === letter.length ? changed : letter;
  }).join("");
}

export function lowerCase(text: string): string {
  const lower = text.toLowerCase();
  if (lower.length === text.length && !text.includes("Σ")) return lower;
  return Array.from(text, (letter) => sliceCharacters(letter.toLowerCase(), 0, 1)).join("");
}

export function capitalize(text: string): string {
  const first = sliceCharacters(text, 0, 1);
  return upperCase(first) + text.slice(first.length);
}

export function stripLeft(text: string): string {
  let start = 0;
  while (isBlank(text.charCodeAt(start))) start++;
  return text.slice(start);
}

export function stripRight(text: string): string {
  let end = text.length;
  while (isBlank(text.charCodeAt(end - 1))) end--;
  return text.slice(0, end);
}

export function strip(text: string): string {
  return stripRight(stripLeft(text));
}

function isBlank(code: number): boolean {
  return code === SPACE || code === TAB;
}

export function collapseWhitespace(text: string): string {
  return text.replace(/[\t\n\f\r ]+/g, " ");
}

export function cleanWhitespace(text: string): string {
  return strip(collapseWhitespace(text));
}

/** Replaces the first occurrence. No character is special, not even JavaScript's `$`. */
export function replaceFirst(text: string, search: string, replacement: string): string {
  const at = text.indexOf(search);
  return at < 0 ? text : text.slice(0, at) + replacement + text.slice(at + search.length);
}

export function replaceEvery(text: string, search: string, replacement: string): string {
  if (search !== "") return replaceEach(text, search, replacement);
  // An empty search text matches before and after every character.
  return ["", ...Array.from(text), ""].join(replacement);
}

/** Text without these is the same in Latin-1 and in UTF-8. */
const NOT_ASCII = /[\x80-\uffff]/;

/** Reads the bytes of a text as Latin-1. */
export function fromLatin1(text: string): string {
  return NOT_ASCII.test(text) ? textToBytes(text).toString("latin1") : text;
}

export function toLatin1(text: string): string | ErrorValue {
  if (!NOT_ASCII.test(text)) return text;
  const outside = /[\u0100-\u{10ffff}]/u.exec(text);
  if (outside) return new ErrorValue(`Latin-1 has no character ${excerpt(outside[0])}`);
  return bytesToText(Buffer.from(text, "latin1"));
}

/** Converts every string and key in a value. A key that cannot be converted stays as it is. */
export function recode(value: Value, convert: (text: string) => Value, depth = 0): Value {
  checkDepth(depth);
  if (Array.isArray(value)) return value.map((inner) => recode(inner, convert, depth + 1));
  if (!(value instanceof Map)) return editString(value, convert);
  return new Map(
    Array.from(value, ([key, inner]) => [
      stringOf(convert(key)) ?? key,
      recode(inner, convert, depth + 1),
    ]),
  );
}
