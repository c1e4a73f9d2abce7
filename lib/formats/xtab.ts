import { perShape } from "../records/shape.js";
import * as type from "../stream/option-types.js";
import type { Format } from "./format.js";
import { displayWidth } from "./writing/display-width.js";
import * as write from "./writing/write-options.js";
import { writer } from "./writing/writer.js";

const format: Format = { name: "xtab", letter: "x", extensions: [".xtab"] };

export const writeXtab = writer({
  name: "writeXtab",
  format,
  summary: "Writes each field on a line of its own, with a blank line between records.",
  options: {
    separator: { ...write.fieldSeparator, default: "\n" },
    pairSeparator: {
      type: type.separator,
      flag: ["--ops", "--ps"],
      default: " ",
      help: "What stands between a name and its value. A single character is repeated to align the values.",
    },
  },
  create({ separator, pairSeparator }) {
    const labelsOf = perShape(({ names }) => {
      const widest = names.reduce((width, name) => Math.max(width, displayWidth(name)), 0);
      const repeats = (name: string): number =>
        pairSeparator.length === 1 ? widest - displayWidth(name) + 1 : 1;
      return names.map((name) => name + pairSeparator.repeat(repeats(name)));
    });
    let gap = "";
    return {
      row(row) {
        if (row.size === 0) return "";
        const lines = labelsOf(row.shape).map(
          (label, position) => label + row.textAt(position) + separator,
        );
        const text = gap + lines.join("");
        gap = separator;
        return text;
      },
    };
  },
});
