import { Row } from "../records/row.js";
import { Shape } from "../records/shape.js";
import type { TextChunk } from "../records/text-chunk.js";
import type { Format } from "./core/format.js";
import { checkFieldCount } from "./core/reading/limits.js";
import { type LineOptions, LineScanner } from "./core/scanning/line-scanner.js";
import * as read from "./core/reading/read-options.js";
import { type Boundary, type ReadContext, reader } from "./core/reading/reader.js";
import { FieldSplitter, type SplitOptions, splitOptions } from "./core/scanning/separators.js";
import { plainStyle } from "./core/writing/line-style.js";
import { LineWriter } from "./core/writing/line-writer.js";
import * as write from "./core/writing/write-options.js";
import { writer } from "./core/writing/writer.js";

const format: Format = { name: "nidx", letter: "n", extensions: [".nidx"] };

export const readNidx = reader({
  name: "readNidx",
  format,
  summary: "Reads lines of values, which are named 1, 2, 3 and so on.",
  options: {
    separator: {
      ...read.fieldSeparator,
      help: "What stands between fields. The default is any run of spaces and tabs.",
    },
    ...splitOptions,
    recordSeparator: read.lineOptions.recordSeparator,
  },
  create: (options, context) => new NidxScanner(options, context),
});

export const writeNidx = writer({
  name: "writeNidx",
  format,
  summary: "Writes lines of values without their names. Nothing is quoted.",
  options: {
    separator: { ...write.fieldSeparator, default: " " },
    recordSeparator: write.recordSeparator,
  },
  create({ separator, recordSeparator }) {
    const lines = new LineWriter(plainStyle(separator));
    return {
      carry: () => null,
      layoutOf: (shape) => lines.layoutOf(shape, recordSeparator),
      row(row, buffer) {
        lines.add(buffer, row);
        return recordSeparator;
      },
    };
  },
});

class NidxScanner extends LineScanner {
  private readonly splitter: FieldSplitter;
  /** The shape for each number of fields. */
  private readonly shapes = [Shape.empty];

  constructor(options: LineOptions & SplitOptions, context: ReadContext) {
    super(options, context);
    this.splitter = new FieldSplitter(options);
    this.dialect = this.splitter.dialect;
  }

  boundary(): Boundary | undefined {
    return this.lineBoundary("");
  }

  protected scanRecord(chunk: TextChunk, start: number, end: number): number {
    const { shapes, context } = this;
    const firstField = chunk.size;
    if (end > start) this.splitter.addFields(chunk, start, end);
    const count = chunk.size - firstField;
    checkFieldCount(count);
    for (let size = shapes.length; size <= count; size++) {
      shapes.push(shapes[size - 1].with(String(size)));
    }
    context.emit(new Row(shapes[count], chunk, firstField), context.line, start, end);
    return end;
  }
}
