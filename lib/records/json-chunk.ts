import { TextChunk } from "./text-chunk.js";
import { NINE, OPEN_BRACE, OPEN_BRACKET, QUOTE } from "../values/characters.js";
import { decodeJsonString, JsonCursor } from "../text/json-parser.js";
import { textOf } from "../text/text.js";
import type { Value } from "../values/value.js";

/** How many parsed collections are cached, so that reading one again does not parse it again. */
const KEPT_COLLECTIONS = 16;

/**
 * A chunk whose fields are JSON values. Strings with escapes are stored decoded; all other fields
 * are ranges of the text.
 */
export class JsonChunk extends TextChunk {
  /** Whether the text is without lone surrogates. */
  readonly isWellFormed = this.bytes !== undefined || this.text.isWellFormed();
  private readonly keptFields: number[] = [];
  private readonly keptValues: Value[] = [];

  /** Checks the value at the cursor, steps past it, and adds it as a field. */
  addValue(cursor: JsonCursor): void {
    const lead = cursor.peek();
    const start = cursor.at;
    cursor.skipValue(1);
    if (lead === OPEN_BRACE || lead === OPEN_BRACKET) this.mayNest = true;
    if (lead === QUOTE && cursor.hadEscapes) {
      this.addDecodedField(decodeJsonString(this.text.slice(start, cursor.at)));
    } else {
      this.addField(start, cursor.at);
    }
  }

  addCollection(start: number, end: number): void {
    this.addField(start, end);
    this.mayNest = true;
  }

  override valueAt(field: number): Value {
    const start = this.startOf(field);
    if (start < 0) return super.textAt(field);
    const end = this.endOf(field);
    const lead = this.codeAt(start);
    if (lead === QUOTE) return this.slice(start + 1, end - 1);
    if (lead <= NINE) return this.infer(start, end);

    const index = field % KEPT_COLLECTIONS;
    if (this.keptFields[index] !== field) {
      this.keptFields[index] = field;
      this.keptValues[index] = this.cursorAt(start, end).readValue();
    }
    return this.keptValues[index];
  }

  /** The value of a member of some field, by its place in the text. */
  valueBetween(start: number, end: number): Value {
    const lead = this.codeAt(start);
    if (lead !== QUOTE) {
      return lead <= NINE ? this.infer(start, end) : this.cursorAt(start, end).readValue();
    }
    const text = this.slice(start + 1, end - 1);
    return text.includes("\\") ? decodeJsonString(this.slice(start, end)) : text;
  }

  override textAt(field: number): string {
    if (this.startOf(field) < 0) return super.textAt(field);
    const start = this.textStartOf(field);
    return start < 0 ? textOf(this.valueAt(field)) : this.slice(start, this.textEndOf(field));
  }

  /**
   * A string's text starts after its quote. A collection has no range, since its text is formatted
   * anew.
   */
  override textStartOf(field: number): number {
    const start = this.startOf(field);
    if (start < 0) return super.textStartOf(field);
    const lead = this.codeAt(start);
    if (lead === QUOTE) return start + 1;
    return lead === OPEN_BRACE || lead === OPEN_BRACKET ? -1 : start;
  }

  override textEndOf(field: number): number {
    const start = this.startOf(field);
    return this.endOf(field) - (start >= 0 && this.codeAt(start) === QUOTE ? 1 : 0);
  }

  private cursorAt(start: number, end: number): JsonCursor {
    return this.needsDecoding(start, end)
      ? new JsonCursor(this.slice(start, end), 0, this.inference)
      : new JsonCursor(this.text, start, this.inference);
  }
}
