import { shortestDecimal } from "./decimal.js";
import { type Collection, ErrorValue, FunctionValue, Numeral, type Value } from "./value.js";

export type Scalar = Exclude<Value, Collection>;

export function scalarText(value: Scalar): string {
  if (typeof value === "string") return value;
  if (typeof value === "number") {
    return Number.isSafeInteger(value) ? `${value}` : shortestDecimal(value);
  }
  if (value instanceof Numeral) {
    return (
      value.text ?? (value.isFloat ? shortestDecimal(Number(value.value)) : String(value.value))
    );
  }
  if (value === undefined) return "";
  if (value instanceof ErrorValue) return "(error)";
  if (value instanceof FunctionValue) return value.name;
  return Buffer.isBuffer(value) ? value.toString("hex") : String(value);
}
