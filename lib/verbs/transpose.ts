import { MillraceWarning } from "../errors/millrace-error.js";
import { shapeOfFields } from "../formats/core/scanning/field-names.js";
import * as type from "../options/option-types.js";
import { type Cell, copyCell } from "../records/cell.js";
import { Row } from "../records/row.js";
import { verb } from "../stream/verb.js";

export const transpose = verb({
  name: "transpose",
  summary:
    "Turns fields into records and records into fields. The values of the first field become the new names.",
  example: "head -n 3 then cut -f id,color,quantity then transpose",
  holds: "all records",
  options: {
    field: {
      type: type.field,
      flag: "-f",
      help: "The field whose values become the names, in place of the first. A record without a value there goes by its number, and a repeated name gets `_2`.",
    },
  },
  splits: () => ({ whole: "makes a field of each record" }),
  create({ field }, context) {
    const rows: Row[] = [];
    return {
      row(row) {
        rows.push(row);
      },
      *end() {
        const fields = new Set(rows.flatMap(({ shape }) => shape.names));
        const nameField = field ?? fields.values().next().value;
        if (nameField === undefined) return;
        fields.delete(nameField);
        if (fields.size === 0 && rows.length > 0) {
          const reason = `transpose: there is no output, since "${nameField}" is the only field`;
          context.warn(new MillraceWarning("MISSING_FIELD", reason));
        }
        const names = rows.map((row, index) => newNameOf(row, nameField, index));
        const shape = shapeOfFields([nameField, ...names], true);
        for (const name of fields) {
          yield Row.of(shape, [name, ...rows.map((row) => cellOf(row, name))]);
        }
      },
    };
  },
});

function newNameOf(row: Row, nameField: string, index: number): string {
  const text = row.getText(nameField) ?? "";
  return text === "" ? String(index + 1) : text;
}

function cellOf(row: Row, name: string): Cell {
  const position = row.shape.positionOf(name);
  return position < 0 ? "" : copyCell(row.cellAt(position));
}
