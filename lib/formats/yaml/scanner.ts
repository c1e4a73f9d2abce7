import { locate } from "../../errors/millrace-error.js";
import { Row } from "../../records/row.js";
import type { TextChunk } from "../../records/text-chunk.js";
import { compareText, withSortedMaps } from "../../values/ordering.js";
import { textOf } from "../../text/text.js";
import { typeName, type Value, type ValueMap } from "../../values/value.js";
import { skipBlanks } from "../core/scanning/blanks.js";
import { LineScanner } from "../core/scanning/line-scanner.js";
import { NameTracker } from "../core/scanning/field-names.js";
import type { CommonReadOptions } from "../core/reading/read-options.js";
import type { ReadContext } from "../core/reading/reader.js";
import { RecordSize } from "../core/reading/limits.js";
import { ValueSource } from "../../records/value-source.js";
import { readFlatMap } from "./flat-map.js";
import { YamlSyntaxError, YamlParser, type YamlRecord } from "./parser.js";

const DOCUMENT_START = /^---(?:[ \t]+|$)/;
const DOCUMENT_END = /^\.\.\.[ \t]*$|^\.\.\.[ \t]+#/;
const ITEM = /^ *-(?:[ \t]|$)/;

/**
 * Cuts YAML into parts that can be parsed one at a time: documents, and the items of a document
 * that is a block sequence. YAML's rules of indentation let no value hold a line that looks like
 * the start of either.
 */
export class YamlScanner extends LineScanner {
  private lines: string[] = [];
  /** The physical line of each, since skipped comments leave gaps. */
  private lineNumbers: number[] = [];
  /** The index of the first line that is more than a comment, a directive or a marker, or -1. */
  private contentStart = -1;
  /** The indentation of the dash, if this part is an item of a sequence; else -1. */
  private itemIndent = -1;
  private hasMarker = false;
  private readonly sortsKeys: boolean;
  private readonly size: RecordSize;
  private readonly names = new NameTracker(false);
  private readonly parser: YamlParser;

  constructor(options: CommonReadOptions & { sortKeys: boolean }, context: ReadContext) {
    super(options, context);
    this.sortsKeys = options.sortKeys;
    this.size = new RecordSize(options.maxRecordBytes, context);
    this.parser = new YamlParser(context.inference, options.maxRecordBytes);
  }

  override canSkipLine(): boolean {
    return false;
  }

  protected scanRecord(chunk: TextChunk, start: number, end: number): number {
    const line = chunk.text.slice(start, end);
    const indent = skipBlanks(line, 0, line.length);
    if (indent === 0 && DOCUMENT_START.test(line)) {
      this.startDocument(line);
    } else if (indent === 0 && DOCUMENT_END.test(line)) {
      this.finish();
      return end;
    } else if (this.contentStart >= 0) {
      if (indent === this.itemIndent && ITEM.test(line)) {
        this.readPart();
        this.startContent(indent);
      }
    } else if (indent < line.length && line[indent] !== "#" && !line.startsWith("%")) {
      this.startContent(ITEM.test(line) ? indent : -1);
      if (this.itemIndent >= 0 || line[indent] === "[") this.context.file.isList = true;
    }
    this.lines.push(line);
    this.lineNumbers.push(this.context.line);
    this.size.add(line.length, this.lineNumbers[0]);
    return end;
  }

  protected override finish(): void {
    this.readPart();
    this.parser.endDocument();
  }

  private startDocument(line: string): void {
    // Directives before the marker belong to the document that it starts.
    if (this.contentStart >= 0 || this.hasMarker) this.finish();
    this.hasMarker = true;
    if (/^[^#]/.test(line.replace(DOCUMENT_START, ""))) this.startContent(-1);
  }

  private startContent(itemIndent: number): void {
    this.contentStart = this.lines.length;
    this.itemIndent = itemIndent;
  }

  private readPart(): void {
    const { lines, contentStart, context } = this;
    if (contentStart >= 0) {
      const flat = readFlatMap(lines, contentStart, this.itemIndent, context.inference);
      if (flat) this.emit(flat, contentStart);
      else for (const { value, lineIndex } of this.parsePart()) this.take(value, lineIndex);
    }
    this.lines = [];
    this.lineNumbers = [];
    this.contentStart = -1;
    this.hasMarker = false;
    this.size.reset();
  }

  private parsePart(): YamlRecord[] {
    const { context } = this;
    try {
      return this.parser.parse(`${this.lines.join("\n")}\n`);
    } catch (error) {
      if (!(error instanceof YamlSyntaxError)) {
        throw locate(error, { file: context.file.name, line: this.lineAt(this.contentStart) });
      }
      // The whole part is passed over, so all of it is reported.
      const text = this.lines.join("\n");
      context.reject({ reason: error.message, line: this.lineAt(error.lineIndex), text });
      return [];
    }
  }

  private take(value: Value, lineIndex: number): void {
    if (value instanceof Map) {
      this.emit(value, lineIndex);
      return;
    }
    const reason = `a record must be a map, but this is of type ${typeName(value)}`;
    this.context.reject({ reason, line: this.lineAt(lineIndex), text: textOf(value) });
  }

  private emit(read: ValueMap, lineIndex: number): void {
    const fields = this.sortsKeys ? (withSortedMaps(read, compareText) as ValueMap) : read;
    const { names } = this;
    names.startRecord();
    for (const name of fields.keys()) names.add(name);
    const row = new Row(names.endRecord(), new ValueSource([...fields.values()]));
    this.context.emit(row, this.lineAt(lineIndex));
  }

  private lineAt(index: number): number {
    return this.lineNumbers[Math.min(index, this.lineNumbers.length - 1)];
  }
}
