import { isNumeric } from "../../values/numbers.js";
import {
  ErrorValue,
  isCollection,
  isEmpty,
  type Numeric,
  unusable,
  type Value,
} from "../../values/value.js";

/** Works on the values of an array or map. Absent and errors pass through; all else is an error. */
export function overElements(
  name: string,
  collection: Value,
  use: (elements: readonly Value[]) => Value,
): Value {
  if (collection === undefined || collection instanceof ErrorValue) return collection;
  if (!isCollection(collection)) return unusable(name, collection);
  return use(Array.isArray(collection) ? collection : [...collection.values()]);
}

/** Works on the numbers in an array or map, in which anything else must be empty or absent. */
export function overNumbers(
  name: string,
  collection: Value,
  use: (numbers: readonly Numeric[]) => Value,
): Value {
  return overElements(name, collection, (elements) => {
    const numbers: Numeric[] = [];
    for (const element of elements) {
      if (isNumeric(element)) numbers.push(element);
      else if (element instanceof ErrorValue) return element;
      else if (element !== undefined && !isEmpty(element)) return unusable(name, element);
    }
    return use(numbers);
  });
}
