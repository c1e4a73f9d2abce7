import type { DataType } from "./data-type.js";
import type { Source } from "./source.js";
import { textOf } from "../text/text.js";
import { isCollection, type Value } from "../values/value.js";

/** The fields of one record, from a reader that has to work out their values at once. */
export class ValueSource implements Source {
  readonly mayNest: boolean;

  constructor(private readonly values: readonly Value[]) {
    this.mayNest = values.some(isCollection);
  }

  valueAt(field: number): Value {
    return this.values[field];
  }

  textAt(field: number): string {
    return textOf(this.values[field]);
  }
}

/** For each field, the type that its input declares, if it is untouched and has one. */
export type DeclaredTypes = readonly (DataType | undefined)[];

/** The fields of a record that was read from a format with typed columns, and then copied. */
export class TypedValueSource extends ValueSource {
  constructor(
    values: readonly Value[],
    private readonly types: DeclaredTypes,
  ) {
    super(values);
  }

  typeAt(field: number): DataType | undefined {
    return this.types[field];
  }
}
