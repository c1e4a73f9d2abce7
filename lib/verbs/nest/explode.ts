import type { Row } from "../../records/row.js";
import { perShape } from "../../records/shape.js";
import type { Settings } from "../../stream/settings.js";
import type { VerbContext, VerbLogic } from "../../stream/verb.js";
import { isCollection } from "../../values/value.js";
import { newString, writtenText } from "../shared/field-text.js";
import { perShapeAndList } from "../shared/per-shape-and-list.js";
import { NewNames } from "./new-names.js";

export interface ExplodeOptions {
  readonly isChosen: (name: string) => boolean;
  readonly separator: string;
  /** What stands between a name and its value. It is undefined if the pieces are plain values. */
  readonly pairSeparator: string | undefined;
}

type Pair = readonly [name: string, value: string];

export function explodeAcrossRecords(options: ExplodeOptions, context: VerbContext): VerbLogic {
  const { settings } = context;
  const { isChosen, pairSeparator } = options;
  const chosenIn = perShape(({ names }) => names.filter(isChosen));
  const replace = fieldReplacer(context);

  function* exploded(row: Row, fields: readonly string[], index: number): Generator<Row> {
    const field = fields[index];
    const pieces = piecesOf(row, field, options, settings);
    let left = pieces.length;
    for (const piece of pieces) {
      const copy = --left > 0 ? row.fork() : row;
      if (pairSeparator === undefined) copy.set(field, newString(piece, settings));
      else replace(copy, field, [pairOf(piece, field, pairSeparator)]);
      if (index + 1 < fields.length) yield* exploded(copy, fields, index + 1);
      else yield copy;
    }
  }

  return {
    row(row) {
      const fields = chosenIn(row.shape).filter((field) => hasText(row, field));
      return fields.length === 0 ? [row] : exploded(row, fields, 0);
    },
  };
}

export function explodeAcrossFields(options: ExplodeOptions, context: VerbContext): VerbLogic {
  const { isChosen, pairSeparator } = options;
  const chosenIn = perShape(({ names }) => names.filter(isChosen));
  const replace = fieldReplacer(context);
  return {
    row(row) {
      for (const field of chosenIn(row.shape)) {
        if (!hasText(row, field)) continue;
        const pairs = piecesOf(row, field, options, context.settings).map((piece, index): Pair =>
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

/**
 * Whether a field can be split. Maps, arrays and null are left whole, and not split as their JSON
 * text.
 */
function hasText(row: Row, field: string): boolean {
  const value = row.get(field);
  return value !== null && !isCollection(value);
}

/** An empty field holds one empty value, but no pair. */
function piecesOf(
  row: Row,
  field: string,
  { separator, pairSeparator }: ExplodeOptions,
  settings: Settings,
): string[] {
  const text = writtenText(row.get(field), settings);
  return text === "" && pairSeparator !== undefined ? [] : text.split(separator);
}

/** A piece without a name keeps that of its field. */
function pairOf(piece: string, field: string, separator: string): Pair {
  const at = piece.indexOf(separator);
  return at < 0 ? [field, piece] : [piece.slice(0, at), piece.slice(at + separator.length)];
}

/** Makes a function that puts some new fields in the place of one. */
function fieldReplacer(
  context: VerbContext,
): (row: Row, field: string, pairs: readonly Pair[]) => void {
  const planFor = perShapeAndList((shape, [field, ...wanted]: readonly string[]) => {
    const place = shape.positionOf(field);
    const [before, after] = [shape.names.slice(0, place), shape.names.slice(place + 1)];
    const added = new NewNames(wanted, [...before, ...after]);
    const widened = added.names.reduce((sofar, name) => sofar.with(name), shape);
    return { place, added, replaced: widened.select(before.concat(added.names, after)) };
  });
  return (row, field, pairs) => {
    const names = [field];
    for (const [name] of pairs) names.push(name);
    const { place, added, replaced } = planFor(row.shape, names);
    added.warnOfChanges(context);
    row.shape = replaced;
    pairs.forEach(([, text], index) => {
      row.setAt(place + index, newString(text, context.settings));
    });
  };
}
