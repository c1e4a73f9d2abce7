// Which columns of an input are read, and by what names.
import { didYouMean } from "../../errors/did-you-mean.js";
import { excerpt, MillraceError } from "../../errors/millrace-error.js";
import * as type from "../../options/option-types.js";
import type { OptionTable } from "../../options/options.js";
import type { Field } from "../../records/data-type.js";
import { checkFieldCount } from "../core/reading/limits.js";
import type { ReadContext } from "../core/reading/reader-definition.js";
import { shapeOfFields } from "../core/scanning/field-names.js";

export const columnarReadOptions = {
  fields: {
    type: type.names,
    flag: "--fields",
    help: "The only columns to read, in this order. Without it, a column is still decoded only if something uses it.",
  },
} satisfies OptionTable;

/** A repeated name `x` becomes `x_2`, as in a CSV header. */
export function withUniqueNames<T extends { readonly name: string }>(fields: readonly T[]): T[] {
  checkFieldCount(fields.length);
  const given = fields.map(({ name }) => name);
  const { names } = shapeOfFields(given, true);
  return fields.map((field, position) => ({ ...field, name: names[position] }));
}

/** The columns that the option `fields` names, or else all. */
export function selectFields<T extends Field>(
  all: readonly T[],
  wanted: readonly string[] | undefined,
): readonly T[] {
  if (wanted === undefined) return all;
  const byName = new Map(all.map((field) => [field.name, field]));
  return [...new Set(wanted)].map((name) => {
    const field = byName.get(name);
    if (field) return field;
    const names = [...byName.keys()];
    throw new MillraceError("MISSING_FIELD", `there is no column ${excerpt(name)}`, {
      field: name,
      hint: didYouMean(name, names) ?? `The columns are ${excerpt(names.join(", "))}.`,
    });
  });
}

/** Notes the types of an input's columns, so that a writer can keep them. */
export function declareColumns(fields: readonly Field[], { file }: ReadContext): void {
  file.columnTypes ??= new Map(fields.map(({ name, type }) => [name, type]));
}
