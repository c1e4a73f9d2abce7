// Calls of functions and subroutines.
import { compileQuotedRegex } from "../../text/regex/regex.js";
import { ErrorValue } from "../../values/value.js";
import type { FunctionDefinition, Implementation } from "../functions/definition.js";
import { callValue } from "../runtime/checks.js";
import { compareChecked, isComparison, operandCheck } from "../runtime/comparing.js";
import { placed } from "../runtime/failures.js";
import { withoutPausing } from "../runtime/pausing.js";
import { badProgram } from "../syntax/place.js";
import { nameOf, type Node, withoutParentheses } from "../syntax/tree.js";
import { type Code, js } from "./code.js";
import { compileAll, compileExpression, compileOptional } from "./expressions.js";
import { patternOf } from "./literals.js";
import { metered, renewing } from "./metering.js";
import { mayPause } from "./pausing.js";
import { waitsForRecords } from "./routines.js";
import type { Unit } from "./unit.js";

export function compileCall(node: Node, unit: Unit): Code {
  const { table, bindings } = unit.program;
  const variable = bindings.variableOf.get(node);
  // The call goes to a local only if that is declared `funct` or no function has its name, so a
  // local `count` does not hide the function `count`.
  if (variable && (variable.type === "funct" || !table.has(node.text))) {
    const args = markLast(compileAll(node.children, unit), node, unit);
    return unit.call(callValue, unit.constant(node.text), unit.local(variable), ...args);
  }
  const definition = table.own(node);
  if (definition) {
    const args = markLast(compileAll(node.children, unit), node, unit);
    const call = js`${unit.nameOf(definition)}(${args})`;
    if (waitsForRecords(definition, unit)) return waiting(js`(yield* ${call})`, node, unit);
    if (!mayPause(definition, unit)) return call;
    return unit.frame.canPause ? js`(yield* ${call})` : unit.call(withoutPausing, call);
  }
  if (isNext(node, unit)) return waiting(renewing(js`(yield)`, unit), node, unit);
  return compileProvidedCall(node, unit);
}

/** Whether a node is the `next()` with which a script asks for a record. */
export function isNext({ kind, text, children }: Node, unit: Unit): boolean {
  if (!unit.options.isScript || unit.program.table.functions.has(text)) return false;
  return kind === "call" && text === "next" && children.length === 0;
}

function waiting(code: Code, node: Node, unit: Unit): Code {
  unit.callsNext = true;
  if (unit.frame.canWait) return code;
  throw badProgram("records cannot be read in begin, end or a function literal", node.token);
}

/** A call or an operator whose function is built in or handed in. */
export function compileProvidedCall(node: Node, unit: Unit): Code {
  const { text, children } = node;
  const definition = unit.program.table.provided(text, children.length, node);
  const args = children.map((child, position) => {
    const pattern = position === definition.regexArgument ? patternOf(child) : undefined;
    if (pattern !== undefined) {
      // A bad regex is refused now, and not when the first record gets here.
      placed(child.token, () => compileQuotedRegex(pattern));
      return unit.constant(pattern);
    }
    // Functions such as `is_present` may be given a missing field even under `strict`.
    return (definition.class === "typing" ? compileOptional : compileExpression)(child, unit);
  });
  return compileProvided(
    text,
    node.kind === "call" ? markLast(args, node, unit) : args,
    node,
    unit,
  );
}

export function compileProvided(name: string, args: Code[], node: Node, unit: Unit): Code {
  const definition = unit.program.table.provided(name, args.length, node);
  const implementation = unit.constant(implementationOf(definition, node, unit));
  const call = js`${implementation}(${args})`;
  const operands = node.children.map(withoutParentheses);
  const fields = operands.map((operand) =>
    operand.kind === "field" ? nameOf(operand) : undefined,
  );
  if (fields.every((field) => field === undefined)) return call;

  const { context } = unit.state;
  if (isComparison(name) && !operands.some(({ kind }) => kind === "string")) {
    const check = operandCheck(name, fields, context.notNumber.bind(context));
    return unit.call(compareChecked, ...args, implementation, unit.constant(check));
  }
  if (definition.class !== "arithmetic" && definition.class !== "math") return call;
  // Where other functions give an error for text, max lets it win over every number.
  const gaveNoNumber =
    name === "max"
      ? js`typeof (t = ${call}) === "string"`
      : js`(t = ${call}) instanceof ${unit.constant(ErrorValue)}`;
  const names = unit.constant(fields.filter((field) => field !== undefined));
  return js`(${gaveNoNumber} && ${unit.stateCode}.warnOfTextIn(${names}), t)`;
}

export function implementationOf(
  definition: FunctionDefinition,
  node: Node,
  unit: Unit,
): Implementation {
  if (definition.hasSideEffects) unit.hasSideEffects = true;
  const call =
    "call" in definition
      ? definition.call
      : placed(node.token, () => definition.create(unit.state));
  return metered(definition, call, unit.budget);
}

/** Marks the call as the place of any failure, once its last argument has been evaluated. */
function markLast(args: Code[], node: Node, unit: Unit): Code[] {
  return args.map((arg, position) => (position === args.length - 1 ? unit.marked(arg, node) : arg));
}
