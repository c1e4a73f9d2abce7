import type { Row } from "../../../records/row.js";
import { perShape } from "../../../records/shape.js";
import { type Colors, painterOf } from "./colors.js";
import { excerpt, MillraceError } from "../../../errors/millrace-error.js";

/** What would make a name read as another name, or as the continuation of a value. */
const UNFIT_NAME = /^[ \t+]|[:\n\r]/;

/**
 * Writes rows as `Name: value` lines. For a value of several lines, or one that ends in a
 * backslash, `fold` gives all that follows the colon.
 */
export function paragraphOf(
  colors: Colors | undefined,
  fold: (first: string, others: string[]) => string,
): (row: Row) => string {
  const painter = painterOf(colors);
  const labelsOf = perShape(({ names }) => names.map((name) => `${painter.key(checked(name))}:`));
  return (row) => {
    const labels = labelsOf(row.shape);
    let text = "";
    for (let position = 0; position < labels.length; position++) {
      const value = row.textAt(position);
      if (/[\n\r]|\\$/.test(value)) {
        const [first, ...others] = value.split(/\r\n?|\n/);
        text += `${labels[position]}${painter.value(fold(first, others))}\n`;
      } else text += `${labels[position]} ${painter.value(value)}\n`;
    }
    return text;
  };
}

function checked(name: string): string {
  if (!UNFIT_NAME.test(name)) return name;
  throw new MillraceError(
    "BAD_VALUE",
    `the name ${excerpt(name)} cannot start a line of this format`,
    {
      field: name,
      hint: "Rename the field, so that it has no colon or line end and starts with no space or plus sign.",
    },
  );
}
