import { excerpt, MillraceError } from "../errors/millrace-error.js";
import { guardHeap } from "./heap-guard.js";

/**
 * Anything that a field or a variable holds. Common values are JavaScript primitives:
 *
 * - a `number` is an int if it is a safe integer, and a float otherwise;
 * - a `bigint` is an int past 2^53 that fits 64 bits;
 * - a `string` is text and never a number, since its type has been inferred; `""` is Miller's empty;
 * - `undefined` is absent, and `null` is JSON's null.
 */
export type Value =
  Numeric | string | boolean | null | undefined | Collection | Buffer | ErrorValue | FunctionValue;

export type Numeric = number | bigint | Numeral;
export type ValueMap = Map<string, Value>;
export type Collection = ValueMap | Value[];

/** A number that a primitive cannot stand for: a whole float, or one with its own spelling. */
export class Numeral {
  constructor(
    readonly value: number | bigint,
    readonly isFloat: boolean,
    /** The spelling to write it with, such as `1.500` or `0xff`. */
    readonly text?: string,
    /** Whether it is a string that only counts as a number. JSON and plain objects get a string. */
    readonly isString = false,
  ) {}
}

/** Miller's `(error)`. It becomes a `MillraceError`, with its costly stack, only on the way out. */
export class ErrorValue {
  constructor(
    readonly reason: string,
    /** The error that a program handed in, which goes out again as it came. */
    readonly error?: MillraceError,
  ) {}
}

/** A function of the expression language, as `sort` and `apply` take it. */
export class FunctionValue {
  constructor(
    readonly name: string,
    /** The number of parameters. It is undefined for a JavaScript function, which takes any. */
    readonly arity: number | undefined,
    readonly call: (...args: Value[]) => Value,
  ) {}
}

/** How deep maps and arrays may nest, so that walking one never overflows the stack. */
export const MAX_DEPTH = 1000;

export function checkDepth(depth: number): void {
  if (depth > MAX_DEPTH) {
    throw new MillraceError("LIMIT_EXCEEDED", `a value is nested more than ${MAX_DEPTH} deep`);
  }
}

/** Comes before each copy of a collection. Copies of copies can fill the heap in a few steps. */
export function checkCopy(collection: Collection, depth: number): void {
  checkDepth(depth);
  guardHeap(Array.isArray(collection) ? collection.length : collection.size);
}

export function isCollection(value: Value): value is Collection {
  return typeof value === "object" && (value instanceof Map || Array.isArray(value));
}

/** The empty string or JSON's null. */
export function isEmpty(value: Value): value is "" | null {
  return value === "" || value === null;
}

/** A copy that shares no collection with the original. */
export function copyValue<T extends Value>(value: T, depth?: number): T;
export function copyValue(value: Value, depth = 0): Value {
  if (!isCollection(value)) return value;
  checkCopy(value, depth);
  if (Array.isArray(value)) return value.map((element) => copyValue(element, depth + 1));
  const copy: ValueMap = new Map();
  for (const [key, element] of value) copy.set(key, copyValue(element, depth + 1));
  return copy;
}

/** The value itself if it is an error, or else the first error inside it. */
export function errorIn(value: Value, depth = 0): ErrorValue | undefined {
  if (!isCollection(value)) return value instanceof ErrorValue ? value : undefined;
  checkDepth(depth);
  for (const inner of value.values()) {
    const error = errorIn(inner, depth + 1);
    if (error) return error;
  }
  return undefined;
}

export type TypeName =
  | "int"
  | "float"
  | "string"
  | "empty"
  | "null"
  | "boolean"
  | "absent"
  | "map"
  | "array"
  | "bytes"
  | "error"
  | "funct";

export function typeName(value: Value): TypeName {
  if (typeof value === "number") return Number.isSafeInteger(value) ? "int" : "float";
  if (value === "") return "empty";
  if (value === null) return "null";
  if (typeof value === "string") return "string";
  if (typeof value === "bigint") return "int";
  if (typeof value === "boolean") return "boolean";
  if (value === undefined) return "absent";
  if (value instanceof Numeral) return value.isFloat ? "float" : "int";
  if (value instanceof Map) return "map";
  if (Array.isArray(value)) return "array";
  if (value instanceof ErrorValue) return "error";
  return value instanceof FunctionValue ? "funct" : "bytes";
}

/** The error value for operands that an operator or function has no meaning for. */
export function unusable(operation: string, ...operands: Value[]): ErrorValue {
  const described = operands.map((operand) =>
    typeof operand === "string" ? `the text ${excerpt(operand)}` : typeName(operand),
  );
  return new ErrorValue(`${operation} cannot use ${described.join(" and ")}`);
}
