import { perShape } from "../../records/shape.js";
import * as type from "../../options/option-types.js";
import type { VerbContext, VerbLogic } from "../../stream/verb.js";
import type { Value } from "../../values/value.js";

export interface Rewrite {
  /** Which fields to touch; without it, all. */
  readonly chooses?: (name: string) => boolean;
  /** Which half of each field to touch; without it, both. */
  readonly only?: "keys" | "values";
  readonly name?: (name: string) => string;
  readonly value: (value: Value) => Value;
}

export const keysOrValues = type.choice(["keys", "values"]);

/** The logic of a verb that changes fields one by one. What it leaves alone keeps its text. */
export function rewriteFields(rewrite: Rewrite, context: VerbContext): VerbLogic {
  const { chooses = () => true, only, value: rewriteValue } = rewrite;
  const rename = only === "values" ? undefined : rewrite.name;

  const planFor = perShape((shape) => {
    const chosen = only === "keys" ? [] : shape.names.filter(chooses);
    const pairs = shape.names.map(
      (name) => [rename && chooses(name) ? rename(name) : name, name] as const,
    );
    return {
      positions: chosen.map((name) => shape.positionOf(name)),
      renamed: pairs.some(([name, old]) => name !== old) ? shape.arrange(pairs) : shape,
    };
  });

  return {
    row(row) {
      const { positions, renamed } = planFor(row.shape);
      for (const position of positions) {
        const value = row.valueAt(position);
        const rewritten = rewriteValue(value);
        if (rewritten !== value) row.setAt(position, rewritten);
      }
      row.shape = renamed;
      context.emit(row);
    },
  };
}
