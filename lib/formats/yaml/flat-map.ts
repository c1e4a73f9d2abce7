// Most records are a simple `name: value` on each line. Reading those here is many times as fast as
// the package `yaml`, which gets all others.
import type { Inference } from "../../values/inference.js";
import type { ValueMap } from "../../values/value.js";
import { plainScalar } from "./scalar.js";

const PLAIN_NAME = String.raw`\w(?:[\w ./-]{0,200}\w)?`;
const QUOTED_NAME = String.raw`"([^"\\]{0,200})"`;
const PLAIN_VALUE = String.raw`-?[\w.\u00a1-\ufefe][^#\t]*`;
const QUOTED_VALUE = String.raw`"([^"\\]*)"`;

const FIELD = new RegExp(
  `(?:(${PLAIN_NAME})|${QUOTED_NAME}): (?:(${PLAIN_VALUE})|${QUOTED_VALUE})$`,
  "y",
);

/** The map on the lines from `first` on, if they are all simple. `itemIndent` is -1 unless it is an item. */
export function readFlatMap(
  lines: readonly string[],
  first: number,
  itemIndent: number,
  inference: Inference,
): ValueMap | undefined {
  const margin = itemIndent < 0 ? "" : " ".repeat(itemIndent + 2);
  if (itemIndent >= 0 && lines[first][itemIndent + 1] !== " ") return undefined;
  const fields: ValueMap = new Map();
  for (let index = first; index < lines.length; index++) {
    const line = lines[index];
    if (line === "") continue;
    if (index > first && !line.startsWith(margin)) return undefined;
    FIELD.lastIndex = margin.length;
    const match: (string | undefined)[] | null = FIELD.exec(line);
    if (!match) return undefined;
    const [, plainName, quotedName = "", plain, quoted] = match;
    if (plain !== undefined && /[: ]$|: /.test(plain)) return undefined;
    fields.set(
      plainName ?? quotedName,
      plain === undefined ? quoted : plainScalar(plain, inference),
    );
  }
  return fields;
}
