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
