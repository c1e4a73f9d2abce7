import { Row } from "../../../records/row.js";
import type { Settings } from "../../../stream/settings.js";
import { preparationsFor, type Warn } from "./preparations.js";
import type { Formatter, WriterChoice } from "./writer.js";

/** A format's formatter, with what all formats do to a row beforehand. It may change its rows. */
export function createFormatter(
  writer: WriterChoice,
  settings: Settings,
  warn?: Warn,
): Required<Formatter> {
  const formatter = writer.definition.create(writer.options);
  const preparations = preparationsFor(writer, settings, warn);
  const prepared = (row: Row): Row => {
    let result = row;
    for (const prepare of preparations) result = prepare(result);
    return result;
  };
  let hasRows = false;
  return {
    row(row, page) {
      hasRows = true;
      const sizeBefore = page.size;
      try {
        return formatter.row(prepared(row), page);
      } catch (error) {
        // Half a row is not written.
        page.size = sizeBefore;
        throw error;
      }
    },
    end(input) {
      if (!hasRows && writer.options.columns && formatter.headerAlone) {
        return formatter.headerAlone(prepared(new Row()).shape);
      }
      return formatter.end?.(input) ?? "";
    },
  };
}
