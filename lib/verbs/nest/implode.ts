import { perShape, type Shape } from "../../records/shape.js";
import type { VerbContext, VerbLogic } from "../../stream/verb.js";
import { newString, writtenText } from "../shared/field-text.js";
import { merging } from "../shared/merging.js";

type NameTest = (name: string) => boolean;

export function implodeAcrossRecords(
  isChosen: NameTest,
  separator: string,
  context: VerbContext,
): VerbLogic {
  const chosenIn = perShape(({ names }) => names.filter(isChosen));
  return merging(
    context,
    (shape) => (chosenIn(shape).length > 0 ? chosenIn(shape) : undefined),
    (rows) => {
      const [first] = rows;
      // With a regex, rows that are otherwise the same may differ in the fields that match.
      const joined = new Map<string, string>();
      for (const row of rows) {
        for (const field of chosenIn(row.shape)) {
          const text = writtenText(row.get(field), context.settings);
          const before = joined.get(field);
          joined.set(field, before === undefined ? text : before + separator + text);
        }
      }
      for (const [field, text] of joined) first.set(field, newString(text, context.settings));
      return first;
    },
  );
}

export function implodeAcrossFields(
  isChosen: NameTest,
  separator: string,
  context: VerbContext,
): VerbLogic {
  const planFor = perShape((shape) => planImplosion(shape, isChosen));
  return {
    row(row) {
      const { imploded, pieces } = planFor(row.shape);
      const joined = pieces.map(({ positions }) =>
        positions
          .map((position) => writtenText(row.valueAt(position), context.settings))
          .join(separator),
      );
      row.shape = imploded;
      pieces.forEach(({ field }, index) => {
        row.set(field, newString(joined[index], context.settings));
      });
      context.emit(row);
    },
  };
}

interface Implosion {
  /** Each field stands where its first piece did. */
  readonly imploded: Shape;
  readonly pieces: readonly { readonly field: string; readonly positions: number[] }[];
}

function planImplosion(shape: Shape, isChosen: NameTest): Implosion {
  const positionsByField = new Map<string, number[]>();
  const renamings = shape.names.map((name, position) => {
    const field = /^(.*)_\d+$/s.exec(name)?.[1];
    if (field === undefined || !isChosen(field)) return [name, name] as const;
    const positions = positionsByField.get(field) ?? [];
    positions.push(position);
    positionsByField.set(field, positions);
    return [field, name] as const;
  });
  return {
    imploded: shape.arrange(renamings),
    pieces: Array.from(positionsByField, ([field, positions]) => ({ field, positions })),
  };
}
