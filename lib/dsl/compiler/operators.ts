// Operators. Most are plain functions; those here skip an operand, or need to see how it is written.
import { placed } from "../runtime/failures.js";
import { Matcher } from "../runtime/matching.js";
import { keepGrowing } from "../runtime/storing.js";
import {
  descendants,
  isDot,
  isMatch,
  keysAfterDot,
  type Node,
  splitTarget,
} from "../syntax/tree.js";
import { compileProvided, compileProvidedCall } from "./calls.js";
import { type Code, js } from "./code.js";
import { compileAll, compileExpression, compileOptional } from "./expressions.js";
import { patternOf } from "./literals.js";
import { meteredMatch } from "./metering.js";
import { indexed } from "./targets.js";
import type { Unit } from "./unit.js";

export function compileOperator(node: Node, unit: Unit): Code {
  if (node.children.length === 1) return compileProvidedCall(node, unit);
  if (node.children.length === 3) return compileChoice(node, unit);

  // `a + b + c` is done step by step, since V8 cannot parse calls that are nested hundreds deep.
  const steps: Node[] = [];
  let first = node;
  for (; first.kind === "operator" && first.children.length === 2; first = first.children[0]) {
    steps.unshift(first);
  }
  const compileFirst = steps[0].text.startsWith("??") ? compileOptional : compileExpression;
  const values = [compileFirst(first, unit), ...steps.map((step) => compileStep(step, unit))];
  return js`(${values.map((value) => js`t = ${value}`)})`;
}

function compileStep(node: Node, unit: Unit): Code {
  return isDot(node) ? compileDot(node, unit) : combine(node.text, node, unit);
}

/** Applies an operator to the value in `t` and the node's second child. */
export function combine(operator: string, node: Node, unit: Unit): Code {
  if (isMatch(node)) return compileMatch(node, unit);
  const right = compileExpression(node.children[1], unit);
  const isKept = operator === "." && unit.frame.keepsJoinedText;
  const value = isKept ? unit.call(keepGrowing, right) : right;
  const apply = (): Code => compileProvided(operator, [js`t`, value], node, unit);
  switch (operator) {
    case "&&":
      return js`(t === false ? t : ${apply()})`;
    case "||":
      return js`(t === true ? t : ${apply()})`;
    case "??":
      return js`(t === undefined ? ${value} : t)`;
    case "???":
      return js`(t === undefined || t === "" ? ${value} : t)`;
    default:
      return apply();
  }
}

function compileChoice(node: Node, unit: Unit): Code {
  const [condition, ifTrue, ifFalse] = compileAll(node.children, unit);
  const error = compileProvided("?:", [js`t`, js`undefined`, js`undefined`], node, unit);
  return js`((t = ${condition}) === true ? ${ifTrue} : t === false ? ${ifFalse} : ${error})`;
}

function compileMatch(node: Node, unit: Unit): Code {
  const matcher = new Matcher(node.text, (value) => unit.state.show(value));
  const regex = node.children[1];
  const pattern = patternOf(regex);
  if (pattern !== undefined) placed(regex.token, () => matcher.compile(pattern));
  const captures = unit.hasCaptures ? unit.captures : js`undefined`;
  const value = pattern === undefined ? compileExpression(regex, unit) : unit.constant(pattern);
  return js`${unit.constant(meteredMatch(matcher, unit.budget))}.match(t, ${unit.marked(value, regex)}, ${captures})`;
}

/** After a map, a dot and a name or a literal read an entry. Any other dot joins text. */
function compileDot(node: Node, unit: Unit): Code {
  const right = node.children[1];
  const joined = combine(".", node, unit);
  const { base } = splitTarget(right);
  const isKey = base.kind === "local" || right.kind === "string" || right.kind === "number";
  // The right side is compiled twice, as a key and as a value. If it held dots itself, the code
  // would double at each level.
  if (!isKey || descendants(right).some(isDot)) return joined;
  const entry = indexed(js`t`, compileAll(keysAfterDot(right), unit), unit);
  return js`(t instanceof Map ? ${entry} : ${joined})`;
}
