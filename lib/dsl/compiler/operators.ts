// Operators. Most are plain functions; those here skip an operand, or need to see how it is written.
import { unusable } from "../../values/value.js";
import { placed } from "../runtime/failures.js";
import { Matcher } from "../runtime/matching.js";
import { descendants, keysAfterDot, type Node, splitTarget } from "../syntax/tree.js";
import { compileProvided, compileProvidedCall } from "./calls.js";
import { type Code, js } from "./code.js";
import { compileAll, compileExpression, compileOptional } from "./expressions.js";
import { patternOf } from "./literals.js";
import { indexed } from "./targets.js";
import type { Unit } from "./unit.js";

const COMPILED_HERE = ["&&", "||", "??", "???"];

export function compileOperator(node: Node, unit: Unit): Code {
  const { text, children } = node;
  if (text === "?") return compileChoice(node, unit);
  if (text === "=~") return compileMatch(node, unit);
  if (text === ".") return compileDot(node, unit);
  if (!COMPILED_HERE.includes(text)) return compileProvidedCall(node, unit);
  const compileLeft = text.startsWith("??") ? compileOptional : compileExpression;
  return combine(text, compileLeft(children[0], unit), node, unit);
}

/** Applies an operator to a left side that is compiled already, and the node's second child. */
export function combine(operator: string, left: Code, node: Node, unit: Unit): Code {
  const right = compileExpression(node.children[1], unit);
  const apply = (first: Code): Code => compileProvided(operator, [first, right], node, unit);
  switch (operator) {
    case "&&":
      return js`((t = ${left}) === false ? false : ${apply(js`t`)})`;
    case "||":
      return js`((t = ${left}) === true ? true : ${apply(js`t`)})`;
    case "??":
      return js`((t = ${left}) === undefined ? ${right} : t)`;
    case "???":
      return js`((t = ${left}) === undefined || t === "" ? ${right} : t)`;
    default:
      return apply(left);
  }
}

function compileChoice({ children }: Node, unit: Unit): Code {
  const [condition, ifTrue, ifFalse] = compileAll(children, unit);
  const error = unit.call(unusable, unit.constant("?:"), js`t`);
  return js`((t = ${condition}) === true ? ${ifTrue} : t === false ? ${ifFalse} : ${error})`;
}

function compileMatch(node: Node, unit: Unit): Code {
  const [subject, regex] = node.children;
  const matcher = new Matcher((value) => unit.state.show(value));
  const pattern = patternOf(regex);
  if (pattern !== undefined) placed(regex.token, () => matcher.compile(pattern));
  const args = [
    compileExpression(subject, unit),
    pattern === undefined
      ? unit.marked(compileExpression(regex, unit), node)
      : unit.constant(pattern),
    unit.hasCaptures ? unit.captures : js`undefined`,
  ];
  return js`${unit.constant(matcher)}.match(${args})`;
}

/** After a map, a dot and a name or a literal read an entry. Any other dot joins text. */
function compileDot(node: Node, unit: Unit): Code {
  const [left, right] = node.children;
  const { base } = splitTarget(right);
  const isKey = base.kind === "local" || right.kind === "string" || right.kind === "number";
  // The keys are compiled for both meanings, so dots in them would double the code at each level.
  const hasInnerDot = descendants(right).some(({ text }) => text === ".");
  if (!isKey || hasInnerDot) return combine(".", compileExpression(left, unit), node, unit);
  const entry = indexed(js`t`, compileAll(keysAfterDot(right), unit), unit);
  const joined = combine(".", js`t`, node, unit);
  return js`((t = ${compileExpression(left, unit)}) instanceof Map ? ${entry} : ${joined})`;
}
