// The fast path of the JSON writer: most fields can be copied from the input without working out a value.
import type { Source } from "../../records/source.js";
import { TextChunk } from "../../records/text-chunk.js";
import { NINE, OPEN_BRACE, OPEN_BRACKET, QUOTE } from "../../values/characters.js";
import { inferNumberSlice, inferSlice } from "../../values/inference.js";
import { isPlainDecimal, needsEscapes } from "../../text/json-text.js";
import { JsonChunk } from "../../records/json-chunk.js";

/** How the text of a field becomes JSON: as it stands, in quotes, or only by way of its value. */
export type JsonForm = "bare" | "quoted" | "other";

/** Whether the types of a source's fields follow from their text, by the usual rule. */
export function hasJsonForms(source: Source): source is TextChunk {
  if (source instanceof JsonChunk) {
    return source.inference === inferNumberSlice && source.isWellFormed;
  }
  return source instanceof TextChunk && source.inference === inferSlice;
}

export function jsonFormOf(chunk: TextChunk, field: number): JsonForm {
  const start = chunk.startOf(field);
  if (chunk instanceof JsonChunk) return start < 0 ? "other" : formOfJson(chunk.text, start);
  if (start >= 0) return formOfText(chunk.text, start, chunk.endOf(field));
  const text = chunk.textAt(field);
  return formOfText(text, 0, text.length);
}

function formOfJson(text: string, start: number): JsonForm {
  const first = text.charCodeAt(start) === QUOTE ? start + 1 : start;
  return mayNest(text.charCodeAt(first)) ? "other" : "bare";
}

function formOfText(text: string, start: number, end: number): JsonForm {
  if (start === end) return "quoted";
  const lead = text.charCodeAt(start);
  if (lead <= NINE) return isPlainDecimal(text, start, end) ? "bare" : "other";
  return mayNest(lead) || needsEscapes(text, start, end) ? "other" : "quoted";
}

/** The strings `{}` and `[]` may stand for collections too. */
function mayNest(lead: number): boolean {
  return lead === OPEN_BRACE || lead === OPEN_BRACKET;
}
