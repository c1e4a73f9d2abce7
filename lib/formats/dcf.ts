import { Row } from "../records/row.js";
import { perShape, type Shape } from "../records/shape.js";
import type { Value } from "../values/value.js";
import type { Format } from "./core/format.js";
import { isBlankAt } from "./core/scanning/blanks.js";
import { ParagraphScanner } from "./core/scanning/paragraph-scanner.js";
import * as read from "./core/reading/read-options.js";
import { reader } from "./core/reading/reader.js";
import { ValueSource } from "../records/value-source.js";
import { paragraphOf } from "./core/writing/paragraph.js";
import { writer } from "./core/writing/writer.js";

const format: Format = { name: "dcf", extensions: [".dcf"], listSeparator: ", " };

/** The fields in which Debian lists packages. */
const LIST_FIELD =
  /^(?:(?:pre-)?depends|recommends|suggests|enhances|breaks|conflicts|provides|replaces|built-using|build-(?:depends|conflicts)(?:-indep|-arch)?)$/i;

/** A blank line would end the record, so within a value it is written as a dot. */
const BLANK_LINE = ".";

export const readDcf = reader({
  name: "readDcf",
  format,
  summary:
    "Reads Debian control files. Values are text, never numbers, and lists of packages such as `Depends` are arrays.",
  options: { dedupeNames: read.lineOptions.dedupeNames },
  create: (options, context) => new DcfScanner(options, context),
});

export const writeDcf = writer({
  name: "writeDcf",
  format,
  summary:
    "Writes Debian control files: `Name: value` lines, and a blank line after each record. An array is written with commas.",
  options: {},
  create({ colors }) {
    const paragraph = paragraphOf(colors, (first, others) => {
      const indented = others.map((line) => `\n ${line.trim() === "" ? BLANK_LINE : line}`);
      return (first === "" ? "" : ` ${first}`) + indented.join("");
    });
    return { row: (row) => (row.size === 0 ? "" : `${paragraph(row)}\n`) };
  },
});

class DcfScanner extends ParagraphScanner {
  private readonly listSlotsOf = perShape(({ names, slots }) =>
    names.flatMap((name, position) => (LIST_FIELD.test(name) ? [slots[position]] : [])),
  );

  protected scanLine(text: string, start: number, end: number): void {
    const line = text.slice(start, end);
    if (isBlankAt(line, 0)) {
      const more = line.slice(1).trimEnd();
      this.continueField(more === BLANK_LINE ? "\n" : `\n${more}`, line);
      return;
    }
    const colon = this.colonOf(line);
    if (colon >= 0) this.addField(line.slice(0, colon), line.slice(colon + 1).trim());
  }

  protected override rowOf(shape: Shape): Row {
    const values: Value[] = this.values.slice();
    for (const slot of this.listSlotsOf(shape)) {
      const items = this.values[slot].split(",").map((item) => item.trim());
      values[slot] = items.filter((item) => item !== "");
    }
    return new Row(shape, new ValueSource(values));
  }
}
