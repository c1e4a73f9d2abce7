import { excerpt, MillraceError } from "../../../errors/millrace-error.js";
import type { Row } from "../../../records/row.js";
import type { Shape } from "../../../records/shape.js";
import * as type from "../../../options/option-types.js";
import type { Checked, OptionTable } from "../../../options/options.js";
import { type Colors, painterOf } from "./colors.js";
import { type LineStyle, paintedStyle } from "./line-style.js";
import { LineWriter } from "./line-writer.js";
import type { OutputBuffer } from "./output-buffer.js";
import { header, recordSeparator } from "./write-options.js";
import type { FormatFormatter } from "./writer.js";

/** The options of CSV and its relatives. */
export const tableOptions = {
  recordSeparator,
  header,
  newHeaders: {
    type: type.toggle,
    flag: "--no-auto-unsparsify",
    help: "Writes a blank line and a new header when the field names change. Otherwise fields missing at the end are left empty, and other names are an error.",
  },
} satisfies OptionTable;

/** Writes a header line, then a line of values for each row. */
export class TableFormatter implements FormatFormatter {
  private heading: Shape | undefined = undefined;
  /** The last shape that was seen to fit the heading. */
  private fitting: Shape | undefined = undefined;
  private readonly lines: LineWriter;

  constructor(
    private readonly options: Checked<typeof tableOptions> & { readonly colors?: Colors },
    private readonly style: LineStyle,
  ) {
    this.lines = new LineWriter(paintedStyle(style, options.colors));
  }

  row(row: Row, page: OutputBuffer): string {
    const { recordSeparator } = this.options;
    if (row.size === 0) {
      this.heading = undefined;
      return recordSeparator;
    }
    if (!this.fitsHeading(row.shape)) page.add(this.startTable(row.shape));
    this.fitting = row.shape;
    this.lines.add(page, row);
    const missing = (this.heading?.size ?? 0) - row.size;
    return missing > 0 ? this.style.separator.repeat(missing) + recordSeparator : recordSeparator;
  }

  headerAlone(shape: Shape): string {
    const { header, recordSeparator, colors } = this.options;
    if (!header) return "";
    const names = shape.names.map((name) => this.style.encode(name)).map(painterOf(colors).key);
    return names.join(this.style.separator) + recordSeparator;
  }

  private fitsHeading(shape: Shape): boolean {
    const { heading } = this;
    if (heading === undefined) return false;
    if (shape === this.fitting) return true;
    if (this.options.newHeaders) return shape.hasSameNames(heading);
    return shape.names.every((name, at) => at >= heading.size || name === heading.nameAt(at));
  }

  private startTable(shape: Shape): string {
    const { newHeaders, recordSeparator } = this.options;
    if (this.heading && !newHeaders) throw schemaChange(this.heading, shape);
    const gap = this.heading ? recordSeparator : "";
    this.heading = shape;
    return gap + this.headerAlone(shape);
  }
}

function schemaChange(heading: Shape, shape: Shape): MillraceError {
  const [before, now] = [heading, shape].map(({ names }) => excerpt(names.join(",")));
  return new MillraceError("SCHEMA_CHANGE", `the fields ${now} do not fit the header ${before}`, {
    hint: "Use the verb unsparsify, or --no-auto-unsparsify (newHeaders) to start a new table.",
  });
}
