// The code that charges a sandboxed program's budget. Without a sandbox each function here gives
// back what it was given, so other programs compile to the same code as ever.
import type { FunctionDefinition, Implementation } from "../functions/definition.js";
import type { Budget } from "../runtime/budget.js";
import type { Matcher } from "../runtime/matching.js";
import { descendants, type Node } from "../syntax/tree.js";
import { type Code, js } from "./code.js";
import type { Unit } from "./unit.js";

/** These look at no more than one entry of a collection, however large it is. */
const SHALLOW_FUNCTIONS = ["haskey", "length", "count"];

const SCALAR_CLASSES: readonly FunctionDefinition["class"][] = ["arithmetic", "boolean", "math"];

/** How many nodes of the syntax tree count as one step. */
const NODES_PER_STEP = 8;

/** A statement that charges for one run of a block. Every loop and every function has a block. */
export function chargeBlock(statements: readonly Node[], unit: Unit): Code {
  const { budget } = unit;
  if (!budget) return js``;
  const nodes = statements.reduce((sum, statement) => sum + ownNodes(statement), 0);
  return js`${unit.constant(budget)}.step(${1 + nodes / NODES_PER_STEP});`;
}

/** A block inside a statement charges for itself, if it runs at all. */
function ownNodes(node: Node): number {
  return node.kind === "braces" ? 0 : node.children.reduce((sum, each) => sum + ownNodes(each), 1);
}

/** A condition that charges for itself, since that of a loop runs again with each turn. */
export function chargeTest(condition: Node, test: Code, unit: Unit): Code {
  const { budget } = unit;
  if (!budget) return test;
  const steps = descendants(condition).length / NODES_PER_STEP;
  return js`(${unit.constant(budget)}.step(${steps}), ${test})`;
}

/** The code of a value, wrapped in a call of the method of `Budget` that `how` names. */
export function charged(how: "read" | "made" | "copied", value: Code, unit: Unit): Code {
  const { budget } = unit;
  return budget ? unit.call(budget[how].bind(budget), value) : value;
}

/** A statement that charges for going through the current record. */
export function chargeRecord(unit: Unit): Code {
  return unit.budget ? js`${charged("read", js`${unit.row}.toMap()`, unit)};` : js``;
}

/** A statement that charges for a change under `path`, in the collection that `base` gives. */
export function chargeEntry(how: "setEntry" | "removeEntry", base: Code, unit: Unit): Code {
  const { budget } = unit;
  return budget ? js`${unit.call(budget[how].bind(budget), base, js`path`)};` : js``;
}

/** The answer to a script's `next()`. Each record that it gets brings a new budget. */
export function renewing(answer: Code, unit: Unit): Code {
  const { budget } = unit;
  return budget ? js`((t = ${answer}) && ${unit.constant(budget)}.renew(), t)` : answer;
}

/** A function that charges for its arguments and its result. */
export function metered(
  { name, class: kind, regexArgument }: FunctionDefinition,
  call: Implementation,
  budget: Budget | undefined,
): Implementation {
  if (!budget || kind === "typing") return call;
  // These make no large values, and a worker can end a thread that takes too long.
  if (budget.limits.worker && SCALAR_CLASSES.includes(kind)) return call;
  if (SHALLOW_FUNCTIONS.includes(name)) {
    return (first, ...rest) => call(first, ...rest.map((value) => budget.read(value)));
  }
  if (name === ".") return (left, right) => budget.joined(call(left, right), left, right);
  return (...args) => {
    budget.step(1);
    for (const value of args) budget.read(value);
    if (regexArgument !== undefined) budget.search(args[0], args[regexArgument]);
    return budget.made(call(...args));
  };
}

/** What runs `=~` and `!=~`, charging for the search. */
export function meteredMatch(matcher: Matcher, budget: Budget | undefined): Pick<Matcher, "match"> {
  if (!budget) return matcher;
  return {
    match(subject, pattern, captures) {
      budget.search(subject, pattern);
      return matcher.match(subject, pattern, captures);
    },
  };
}
