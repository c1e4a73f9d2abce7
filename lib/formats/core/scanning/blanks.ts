// Spaces and tabs around fields.
import type { TextChunk } from "../../../records/text-chunk.js";
import { SPACE, TAB } from "../../../values/characters.js";

export function isBlankAt(text: string, at: number): boolean {
  const code = text.charCodeAt(at);
  return code === SPACE || code === TAB;
}

/** The first position from `start` on that holds no space or tab, or else `end`. */
export function skipBlanks(text: string, start: number, end: number): number {
  let at = start;
  while (at < end && isBlankAt(text, at)) at++;
  return at;
}

/** Where a stretch of text ends without its trailing spaces and tabs. */
export function endWithoutBlanks(text: string, start: number, end: number): number {
  let at = end;
  while (at > start && isBlankAt(text, at - 1)) at--;
  return at;
}

/** Adds a field without the padding around it. */
export function addTrimmedField(chunk: TextChunk, start: number, end: number): void {
  const first = skipBlanks(chunk.text, start, end);
  chunk.addField(first, endWithoutBlanks(chunk.text, first, end));
}
