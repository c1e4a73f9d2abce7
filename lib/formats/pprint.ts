import type { Row } from "../records/row.js";
import type { Shape } from "../records/shape.js";
import type { Format } from "./format.js";
import { displayWidth } from "./writing/display-width.js";
import * as write from "./writing/write-options.js";
import { writer } from "./writing/writer.js";

const format: Format = { name: "pprint", letter: "p", extensions: [".pprint"] };

export const writePprint = writer({
  name: "writePprint",
  format,
  summary:
    "Writes tables with aligned columns. It holds the records until the field names change or the input ends.",
  options: {
    separator: { ...write.fieldSeparator, default: " " },
    recordSeparator: write.recordSeparator,
    header: write.header,
  },
  create({ separator, recordSeparator, header }) {
    let heading: Shape | undefined;
    let lines: (readonly string[])[] = [];
    let gap = "";

    function* table(held: (readonly string[])[]): Iterable<string> {
      if (held.length === 0 || held[0].length === 0) return;
      yield gap;
      gap = recordSeparator;
      const widths = held[0].map((_, column) =>
        held.reduce((widest, cells) => Math.max(widest, displayWidth(cells[column])), 0),
      );
      for (const cells of held) {
        const padded = cells.map((cell, column) =>
          column === cells.length - 1
            ? cell
            : cell + separator.repeat(widths[column] - displayWidth(cell) + 1),
        );
        yield padded.join("") + recordSeparator;
      }
    }

    return {
      row(row: Row) {
        const cells = row.shape.names.map((_, position) => row.textAt(position) || "-");
        if (heading?.hasSameNames(row.shape)) {
          lines.push(cells);
          return "";
        }
        const finished = lines;
        heading = row.shape;
        lines = header ? [heading.names, cells] : [cells];
        return table(finished);
      },
      end: () => table(lines),
    };
  },
});
