import type { MillraceError } from "../../errors/millrace-error.js";
import { isNumeric, toDouble } from "../../values/numbers.js";
import { type Collection, FunctionValue, type Value } from "../../values/value.js";
import { describe, failure } from "../runtime/failures.js";

/** The arguments that stand for one item: an element of an array, or a key and its value. */
export type Item = Value[];

/** A copy of the items, since a callback may change the variable that holds the collection. */
export function itemsOf(collection: Collection): Item[] {
  return Array.isArray(collection) ? collection.map((element) => [element]) : [...collection];
}

/** A collection of the same kind as the model. */
export function collectionLike(model: Collection, items: Item[]): Collection {
  if (Array.isArray(model)) return items.map((item) => item[0]);
  return new Map(items as [string, Value][]);
}

/** The function that a higher-order function was given. A wrong one stops the job, as in Miller. */
export class Callback {
  private readonly callee: FunctionValue;
  private readonly isForMap: boolean;

  /** The function must take `itemCount` items of the collection. */
  constructor(
    private readonly caller: string,
    given: Value,
    collection: Collection,
    itemCount: number,
  ) {
    if (!(given instanceof FunctionValue)) {
      throw this.failure(`the second argument must be a function, not ${describe(given)}`);
    }
    this.callee = given;
    this.isForMap = collection instanceof Map;
    const arity = this.isForMap ? 2 * itemCount : itemCount;
    if (given.arity !== undefined && given.arity !== arity) {
      const kind = this.isForMap ? "a map" : "an array";
      const needed = arity === 1 ? "1 argument" : `${arity} arguments`;
      throw this.failure(`for ${kind} the function must take ${needed}, not ${given.arity}`);
    }
  }

  /** Calls the function with one item, or two. */
  value(first: Item, second?: Item): Value {
    const { call } = this.callee;
    if (!second) return this.isForMap ? call(first[0], first[1]) : call(first[0]);
    return this.isForMap
      ? call(first[0], first[1], second[0], second[1])
      : call(first[0], second[0]);
  }

  boolean(item: Item): boolean {
    const result = this.value(item);
    if (typeof result !== "boolean") throw this.wrongResult("a boolean", result);
    return result;
  }

  number(first: Item, second: Item): number {
    const result = this.value(first, second);
    if (!isNumeric(result)) throw this.wrongResult("a number", result);
    return toDouble(result);
  }

  item(first: Item, second?: Item): Item {
    const result = this.value(first, second);
    if (result === undefined || (this.isForMap && !isPair(result))) {
      throw this.wrongResult(this.isForMap ? "a map of one entry" : "a value", result);
    }
    return this.isForMap && isPair(result) ? [...result][0] : [result];
  }

  wrongResult(expected: string, result: Value): MillraceError {
    return this.failure(`the function must return ${expected}, not ${describe(result)}`);
  }

  failure(reason: string): MillraceError {
    return failure(`${this.caller}: ${reason}`);
  }
}

export function isPair(value: Value): value is Map<string, Value> {
  return value instanceof Map && value.size === 1;
}
