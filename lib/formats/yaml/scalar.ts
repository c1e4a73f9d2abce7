import type { Inference } from "../../values/inference.js";
import type { Value } from "../../values/value.js";

/** The words of YAML's core schema. */
const WORDS: ReadonlyMap<string, Value> = new Map<string, Value>([
  ...spelled(null, "", "~", "null", "Null", "NULL"),
  ...spelled(true, "true", "True", "TRUE"),
  ...spelled(false, "false", "False", "FALSE"),
  ...spelled(Infinity, ".inf", ".Inf", ".INF", "+.inf", "+.Inf", "+.INF"),
  ...spelled(-Infinity, "-.inf", "-.Inf", "-.INF"),
  ...spelled(NaN, ".nan", ".NaN", ".NAN"),
]);

const LONGEST_WORD = 5;

function spelled(value: Value, ...spellings: string[]): [string, Value][] {
  return spellings.map((spelling) => [spelling, value]);
}

/** The value of a scalar without quotes. Numbers are inferred as in any format, and keep their text. */
export function plainScalar(text: string, inference: Inference): Value {
  const word = text.length > LONGEST_WORD ? undefined : WORDS.get(text);
  return word === undefined ? inference(text, 0, text.length) : word;
}
