import { TextChunk } from "./text-chunk.js";
import { NINE, OPEN_BRACE, OPEN_BRACKET, QUOTE } from "../values/characters.js";
import { decodeJsonString, JsonCursor } from "../text/json-parser.js";
import { textOf } from "../text/text.js";
import type { Value } from "../values/value.js";

/** How many parsed collections are kept, so that a program can read one again for free. */
const KEPT_COLLECTIONS = 16;

/** A chunk whose fields are JSON values. Its decoded fields are strings that had escapes. */
export class JsonChunk extends TextChunk {
  /** Whether the text is without lone surrogates. */
  readonly isWellFormed = this.text.isWellFormed();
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
    const start = this.bounds[2 * field];
    if (start < 0) return this.decoded[~start];
    const end = this.bounds[2 * field + 1];
    const lead = this.text.charCodeAt(start);
    if (lead === QUOTE) return this.text.slice(start + 1, end - 1);
    if (lead <= NINE) return this.inference(this.text, start, end);

    const index = field % KEPT_COLLECTIONS;
    if (this.keptFields[index] !== field) {
      this.keptFields[index] = field;
      this.keptValues[index] = new JsonCursor(this.text, start, this.inference).readValue();
    }
    return this.keptValues[index];
  }

  override textAt(field: number): string {
    const start = this.bounds[2 * field];
    if (start < 0) return this.decoded[~start];
    const end = this.bounds[2 * field + 1];
    const lead = this.text.charCodeAt(start);
    if (lead === QUOTE) return this.text.slice(start + 1, end - 1);
    const isCollection = lead === OPEN_BRACE || lead === OPEN_BRACKET;
    return isCollection ? textOf(this.valueAt(field)) : this.text.slice(start, end);
  }
}
