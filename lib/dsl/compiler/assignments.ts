// Assignments, declarations and `unset`. An absent value is never assigned.
import { isSelfAppend } from "../resolver/effects.js";
import { keepRecord } from "../runtime/fields.js";
import { keepValue } from "../runtime/storing.js";
import type { Node } from "../syntax/tree.js";
import { compileProvided } from "./calls.js";
import { type Code, js } from "./code.js";
import { compileCopy, compileExpression } from "./expressions.js";
import { combine } from "./operators.js";
import { compileTarget, type Target } from "./targets.js";
import type { Unit } from "./unit.js";

export function compileAssignment(node: Node, unit: Unit): Code {
  const target = compileTarget(node.children[0], unit);
  const source = node.children[1];
  if (node.kind === "compoundAssignment") {
    const value = combine(node.text.slice(0, -1), target.read, node, unit);
    return js`{ ${target.setUp} ${assign(target, unit.call(target.own, value), node, unit)} }`;
  }
  const isBuiltIn = !unit.program.table.handedIn.some(({ name }) => name === source.text);
  if (target.edit && isSelfAppend(node) && isBuiltIn) {
    return compileSelfAppend(target, target.edit, node, unit);
  }
  return js`{ ${target.setUp} ${assign(target, compileOwned(source, target, unit), node, unit)} }`;
}

export function compileDeclaration(node: Node, unit: Unit): Code {
  if (node.children.length === 1) return js``;
  const [local, source] = node.children;
  return js`{ ${assign(compileTarget(local, unit), compileCopy(source, unit), node, unit)} }`;
}

export function compileUnset(node: Node, unit: Unit): Code {
  const { setUp, remove } = compileTarget(node, unit);
  return js`{ ${setUp} ${remove} }`;
}

function assign(target: Target, value: Code, node: Node, unit: Unit): Code {
  return js`const value = ${value};
    ${unit.mark(node)};
    if (value !== undefined) { ${target.store(js`value`)} }`;
}

function compileOwned(source: Node, target: Target, unit: Unit): Code {
  if (source.kind === "record" && target.own === keepValue) return unit.call(keepRecord, unit.row);
  return unit.call(target.own, compileExpression(source, unit));
}

function compileSelfAppend(target: Target, edit: Code, node: Node, unit: Unit): Code {
  const call = node.children[1];
  const appended = compileProvided(call.text, [js`array`, js`element`], call, unit);
  return js`{
    ${target.setUp}
    const element = ${unit.call(target.own, compileExpression(call.children[1], unit))};
    const array = ${edit};
    if (Array.isArray(array) && element !== undefined) array.push(element);
    else { ${assign(target, unit.call(target.own, appended), node, unit)} }
  }`;
}
