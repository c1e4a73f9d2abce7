import { perShape, type Shape } from "../../records/shape.js";
import type { VerbContext, VerbLogic } from "../../stream/verb.js";
import { newString, writtenText } from "../shared/field-text.js";
import { merging } from "../shared/grouping/merging.js";
import { NewNames } from "./new-names.js";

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
      const { imploded, added, pieces } = planFor(row.shape);
      const joined = pieces.map((positions) =>
        positions
          .map((position) => writtenText(row.valueAt(position), context.settings))
          .join(separator),
      );
      row.shape = imploded;
      added.warnOfChanges(context);
      added.names.forEach((field, index) => {
        row.set(field, newString(joined[index], context.settings));
      });
      context.emit(row);
    },
  };
}

interface Implosion {
  /** Each field stands where its first piece did. */
  readonly imploded: Shape;
  readonly added: NewNames;
  /** For each of the added fields, the positions of its pieces. */
  readonly pieces: readonly (readonly number[])[];
}

function planImplosion(shape: Shape, isChosen: NameTest): Implosion {
  const positionsByField = new Map<string, number[]>();
  const otherNames: string[] = [];
  for (const [position, name] of shape.names.entries()) {
    const field = /^(.*)_\d+$/s.exec(name)?.[1];
    if (field === undefined || !isChosen(field)) otherNames.push(name);
    else if (positionsByField.has(field)) positionsByField.get(field)?.push(position);
    else positionsByField.set(field, [position]);
  }
  const added = new NewNames([...positionsByField.keys()], otherNames);
  const pieces = [...positionsByField.values()];
  const newNames = [...shape.names];
  for (const [index, positions] of pieces.entries()) {
    for (const position of positions) newNames[position] = added.names[index];
  }
  const renamings = newNames.map((name, position) => [name, shape.nameAt(position)] as const);
  return { imploded: shape.arrange(renamings), added, pieces };
}
