// Functions, subroutines and function literals.
import { copyValue, FunctionValue } from "../../values/value.js";
import { changedInPlace, reachedFrom } from "../resolver/effects.js";
import { withoutPausing } from "../runtime/pausing.js";
import { badProgram } from "../syntax/place.js";
import { descendants, type Node } from "../syntax/tree.js";
import { implementationOf, isNext } from "./calls.js";
import { type Code, js, lines } from "./code.js";
import { compileExpression } from "./expressions.js";
import { charged } from "./metering.js";
import { mayPause } from "./pausing.js";
import { compileBraces } from "./statements.js";
import type { Frame, Unit } from "./unit.js";

export function compileDefinition(node: Node, unit: Unit): Code {
  const frame = { canWait: waitsForRecords(node, unit), canPause: mayPause(node, unit) };
  return js`${unit.functionKeyword(frame)} ${unit.nameOf(node)}${compileRoutine(node, frame, unit)}`;
}

export function compileFunctionLiteral(node: Node, unit: Unit): Code {
  return asValue(node, "function-literal", js`function ${compileRoutine(node, {}, unit)}`, unit);
}

/** The function that a bare name stands for, as in `sort(x, byLength)`. */
export function functionValueNamed(name: Node, unit: Unit): Code | undefined {
  const { functions, handedIn } = unit.program.table;
  const own = functions.get(name.text);
  if (own && waitsForRecords(own, unit)) {
    throw badProgram("a function that reads records can only be called by its name", name.token);
  }
  if (own) {
    const callee = unit.nameOf(own);
    const unpaused = js`(...args) => ${unit.call(withoutPausing, js`${callee}(...args)`)}`;
    return asValue(own, name.text, mayPause(own, unit) ? unpaused : callee, unit);
  }
  const given = handedIn.find((known) => known.name === name.text);
  if (!given) return undefined;
  const call = implementationOf(given, name, unit);
  return unit.constant(new FunctionValue(given.name, undefined, call));
}

export function waitsForRecords(routine: Node, unit: Unit): boolean {
  if (!unit.options.isScript) return false;
  return reachedFrom(routine, unit.program).some((node) => isNext(node, unit));
}

export function compileReturn({ children }: Node, unit: Unit): Code {
  const value = children.length > 0 ? compileExpression(children[0], unit) : js`undefined`;
  return returning(value, unit);
}

function returning(value: Code, unit: Unit): Code {
  const { routine } = unit.frame;
  return js`return ${unit.typed(value, routine?.type, `the result of ${routine?.text ?? ""}`)};`;
}

function asValue(routine: Node, name: string, callee: Code, unit: Unit): Code {
  const arity = routine.children[0].children.length;
  return js`new ${unit.constant(FunctionValue)}(${unit.constant(name)}, ${arity}, ${callee})`;
}

function compileRoutine(routine: Node, frame: Frame, unit: Unit): Code {
  const [{ children: parameters }, body] = routine.children;
  const names = parameters.map((parameter) => unit.nameOf(unit.variableOf(parameter)));
  const isExposed = exposureOf(routine, unit);
  const take = (parameter: Node, position: number): Code => {
    const name = names[position];
    const value = isExposed(parameter) ? unit.call(copyValue, charged("copied", name, unit)) : name;
    const subject = `the argument ${parameter.text} of ${routine.text}`;
    return js`${unit.mark(parameter)}; ${name} = ${unit.typed(value, parameter.type, subject)};`;
  };
  const code = unit.functionBody({ ...frame, routine }, () =>
    lines([
      ...parameters.map(take),
      compileBraces(body, unit),
      js`${unit.mark(routine)};`,
      returning(js`undefined`, unit),
    ]),
  );
  return js`(${names}) ${code}`;
}

/**
 * Tells which parameters need a copy of their argument. Arguments are passed by value, but that
 * shows only if the function may change the collection.
 */
function exposureOf(routine: Node, unit: Unit): (parameter: Node) => boolean {
  const { variableOf, scopeOf } = unit.program.bindings;
  const changed = changedInPlace(routine, unit.program).map((base) => variableOf.get(base));
  const ownScopes = new Set(descendants(routine).map((node) => scopeOf.get(node)));
  const changesOthers = changed.some((variable) => !variable || !ownScopes.has(variable.scope));
  return (parameter) => changesOthers || changed.includes(unit.variableOf(parameter));
}
