import { Row } from "../../records/row.js";
import type { Shape } from "../../records/shape.js";
import { CLOSE_BRACE, QUOTE } from "../../values/characters.js";
import type { JsonCursor } from "../../text/json-parser.js";
import type { CodeUnits } from "../core/scanning/code-units.js";
import type { JsonChunk } from "../../records/json-chunk.js";
import { JsonTemplate, type Span } from "./template.js";
import { hasTextAt, NameTracker, REPEATS_FOR_TEMPLATE } from "../core/scanning/field-names.js";

/** A record that does not fit the template costs as much time as this many that fit save. */
const MISFIT_WEIGHT = 8;
const MOST_MISFITS = 32 * MISFIT_WEIGHT;

/** Finds the fields of JSON objects. */
export class JsonRecords {
  private readonly names = new NameTracker(false);
  /** Names with escapes look different in the text, so they cannot be confirmed in place. */
  private hasEscapedNames = false;
  private template: JsonTemplate | undefined;
  private looksInside = true;
  private misfits = 0;

  /** Steps past the object at the cursor, whose text `units` holds. Throws a `JsonSyntaxError`. */
  scan(cursor: JsonCursor, units: CodeUnits, chunk: JsonChunk): Row {
    const { template } = this;
    const { at, lineEnds } = cursor;
    const firstField = chunk.size;
    if (template?.scan(cursor, units, chunk)) {
      this.names.repeats = 0;
      if (this.misfits > 0) this.misfits--;
      return new Row(template.shape, chunk, firstField);
    }
    chunk.size = firstField;
    cursor.at = at;
    cursor.lineEnds = lineEnds;
    const shape = this.scanMembers(cursor, chunk);
    if (this.looksInside && shape === template?.shape) this.countMisfit();
    return new Row(shape, chunk, firstField);
  }

  /** Where nested objects keep changing their names, a template of the top level serves better. */
  private countMisfit(): void {
    this.misfits += MISFIT_WEIGHT;
    if (this.misfits < MOST_MISFITS) return;
    this.looksInside = false;
    this.template = undefined;
    this.names.repeats = 0;
  }

  private scanMembers(cursor: JsonCursor, chunk: JsonChunk): Shape {
    const fields: Span[] | undefined = this.names.repeats === REPEATS_FOR_TEMPLATE ? [] : undefined;
    const start = cursor.at;
    this.names.startRecord();
    for (let more = cursor.enter(CLOSE_BRACE, 0); more; more = cursor.hasMore(CLOSE_BRACE)) {
      this.scanName(cursor);
      cursor.skipColon();
      cursor.peek();
      const valueStart = cursor.at;
      chunk.addValue(cursor);
      fields?.push({ start: valueStart, end: cursor.at });
    }
    const shape = this.names.endRecord();
    if (fields) {
      const record = { start, end: cursor.at };
      this.template = new JsonTemplate(shape, cursor.text, record, fields, this.looksInside);
    }
    return shape;
  }

  private scanName(cursor: JsonCursor): void {
    const { expected } = this.names;
    if (cursor.peek() === QUOTE && expected !== undefined && !this.hasEscapedNames) {
      const close = cursor.at + 1 + expected.length;
      const { text } = cursor;
      if (
        close < text.length &&
        text.charCodeAt(close) === QUOTE &&
        hasTextAt(text, expected, cursor.at + 1)
      ) {
        this.names.addExpected();
        cursor.at = close + 1;
        return;
      }
    }
    this.names.add(cursor.readKey());
    this.hasEscapedNames ||= cursor.hadEscapes;
  }
}
