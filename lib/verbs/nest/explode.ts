import type { Row } from "../../records/row.js";
import { perShape } from "../../records/shape.js";
import type { VerbContext, VerbLogic } from "../../stream/verb.js";
import { perShapeAndList } from "../shared/shapes.js";

export interface Explosion {
  readonly isChosen: (name: string) => boolean;
  readonly separator: string;
  /** Without one, the pieces are plain values. */
  readonly pairSeparator: string | undefined;
}

type Pair = readonly [name: string, value: string];

export function explodeAcrossRecords(explosion: Explosion): VerbLogic {
  const { isChosen, pairSeparator } = explosion;
  const chosenIn = perShape(({ names }) => names.filter(isChosen));
  const replace = fieldReplacer();

  function* exploded(row: Row, fields: readonly string[], index: number): Generator<Row> {
    const field = fields[index];
    for (const piece of piecesOf(row, field, explosion)) {
      const copy = row.clone();
      if (pairSeparator === undefined) copy.set(field, piece);
      else replace(copy, field, [pairOf(piece, field, pairSeparator)]);
      if (index + 1 < fields.length) yield* exploded(copy, fields, index + 1);
      else yield copy;
    }
  }

  return {
    row(row) {
      const fields = chosenIn(row.shape);
      return fields.length === 0 ? [row] : exploded(row, fields, 0);
    },
  };
}

export function explodeAcrossFields(explosion: Explosion, context: VerbContext): VerbLogic {
  const { isChosen, pairSeparator } = explosion;
  const chosenIn = perShape(({ names }) => names.filter(isChosen));
  const replace = fieldReplacer();
  return {
    row(row) {
      for (const field of chosenIn(row.shape)) {
        const pairs = piecesOf(row, field, explosion).map((piece, index): Pair =>
          pairSeparator === undefined
            ? [`${field}_${index + 1}`, piece]
            : pairOf(piece, field, pairSeparator),
        );
        replace(row, field, pairs);
      }
      context.emit(row);
    },
  };
}

/** An empty field holds one empty value, but no pair. */
function piecesOf(row: Row, field: string, { separator, pairSeparator }: Explosion): string[] {
  const text = row.getText(field) ?? "";
  return text === "" && pairSeparator !== undefined ? [] : text.split(separator);
}

/** A piece without a name keeps that of its field. */
function pairOf(piece: string, field: string, separator: string): Pair {
  const at = piece.indexOf(separator);
  return at < 0 ? [field, piece] : [piece.slice(0, at), piece.slice(at + separator.length)];
}

/** Makes a function that puts some new fields in the place of one. */
function fieldReplacer(): (row: Row, field: string, pairs: readonly Pair[]) => void {
  const replaced = perShapeAndList((shape, [field, ...names]: readonly string[]) => {
    const place = shape.positionOf(field);
    const widened = names.reduce((sofar, name) => sofar.with(name), shape);
    return widened.select(shape.names.slice(0, place).concat(names, shape.names.slice(place + 1)));
  });
  return (row, field, pairs) => {
    const names = [field];
    for (const [name] of pairs) names.push(name);
    row.shape = replaced(row.shape, names);
    for (const [name, value] of pairs) row.setAt(row.shape.positionOf(name), value);
  };
}
