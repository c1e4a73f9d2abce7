// How functions read their arguments.
import { formatFloats } from "../../text/format-floats.js";
import { isInt, isNumeric, toDouble } from "../../values/numbers.js";
import { scalarText } from "../../values/scalar-text.js";
import { textOf } from "../../text/text.js";
import { stringOf } from "../../text/text-edits.js";
import { textToBytes } from "../../text/utf8.js";
import type { Value } from "../../values/value.js";
import type { FunctionContext, Implementation } from "./definition.js";

/** The text of a string or of a number, since a field may look like a number by chance. */
export function fieldText(value: Value): string | undefined {
  if (typeof value === "string") return value;
  return isNumeric(value) ? scalarText(value) : undefined;
}

/** The text of a string, a number or a boolean. */
export function plainText(value: Value): string | undefined {
  return typeof value === "boolean" ? String(value) : fieldText(value);
}

/** The text of any value, with `(absent)` for an absent one. */
export function shownText(value: Value): string {
  return value === undefined ? "(absent)" : textOf(value);
}

export function bytesOf(value: Value): Buffer | undefined {
  if (Buffer.isBuffer(value)) return value;
  const text = stringOf(value);
  return text === undefined ? undefined : textToBytes(text);
}

/** An int as a count or a position, for which a double is exact enough. */
export function integerOf(value: Value): number | undefined {
  return isNumeric(value) && isInt(value) ? toDouble(value) : undefined;
}

/**
 * Makes a function see its float arguments in the format of `--ofmt`, as Miller's text functions
 * do.
 */
export function withFloatFormat(context: FunctionContext, call: Implementation): Implementation {
  const format = context.settings.floatFormat;
  if (!format) return call;
  return (...args) => call(...args.map((argument) => formatFloats(argument, format)));
}
