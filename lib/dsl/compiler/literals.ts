// Numbers, strings and named constants.
import { decodeEscapes } from "../../text/escapes.js";
import { infer } from "../../values/inference.js";
import { isFloat, isNumeric, magnitude } from "../../values/numbers.js";
import { Numeral, type Value } from "../../values/value.js";
import { mentionsCapture, withCaptures } from "../runtime/matching.js";
import { badProgram } from "../syntax/place.js";
import { type Node, quotedText } from "../syntax/tree.js";
import type { Code } from "./code.js";
import { charged } from "./metering.js";
import type { Unit } from "./unit.js";

export const NAMED_VALUES: Readonly<Record<string, Value>> = {
  true: true,
  false: false,
  null: null,
  Inf: new Numeral(Infinity, true, "Inf"),
  NaN: NaN,
  M_E: Math.E,
  M_PI: Math.PI,
};

/** Unlike in data, digits with a leading zero are a number here: an octal one, if they can be. */
export function numberOf({ text, token }: Node): Value {
  const inferable = /^0[0-7]+$/.test(text) ? `0o${text}` : text.replace(/^0+(?=\d+$)/, "");
  const value = infer(inferable);
  if (!isNumeric(value)) throw badProgram(`the number ${text} does not fit in 64 bits`, token);
  return inferable === text ? value : new Numeral(magnitude(value), isFloat(value), text);
}

export function compileString(node: Node, unit: Unit): Code {
  const text = unit.constant(decodeEscapes(quotedText(node)));
  if (fixedTextOf(node, unit) !== undefined) return text;
  return charged("made", unit.call(withCaptures, text, unit.captures), unit);
}

/** The text of a string literal that is the same each time, since it holds no captures. */
export function fixedTextOf(node: Node, unit: Unit): string | undefined {
  if (node.kind !== "string") return undefined;
  const text = decodeEscapes(quotedText(node));
  return unit.hasCaptures && mentionsCapture(text) ? undefined : text;
}

/** The pattern of a literal where a regex is expected, in which backslashes stay as they are. */
export function patternOf(node: Node): string | undefined {
  if (node.kind === "regex") return node.text;
  return node.kind === "string" ? quotedText(node) : undefined;
}
