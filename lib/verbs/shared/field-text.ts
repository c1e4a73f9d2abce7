// For the verbs that cut up, join or edit values as text.
import { fromPlainValue } from "../../records/plain-values.js";
import type { Settings } from "../../stream/settings.js";
import { formatFloats } from "../../text/format-floats.js";
import { textOf } from "../../text/text.js";
import type { Value } from "../../values/value.js";

/** A value as a writer would show it, with its floats in the format of `--ofmt`. */
export function asWritten(value: Value, { floatFormat }: Settings): Value {
  return floatFormat ? formatFloats(value, floatFormat) : value;
}

export function writtenText(value: Value, settings: Settings): string {
  return textOf(asWritten(value, settings));
}

/**
 * Text that a verb made. It stays a string, but its digits count as a number, as they would if the
 * record passed through a program's own stream on its way to the next verb.
 */
export function newString(text: string, { infer }: Settings): Value {
  return fromPlainValue(text, infer);
}
