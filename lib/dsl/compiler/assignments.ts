// Assignments, declarations and `unset`. An absent value is never assigned.
import { detachValue } from "../../values/detach.js";
import { addElement } from "../../values/heap-guard.js";
import { changesOf, isSelfAppend, mayBuildOnOld } from "../resolver/effects.js";
import { keepRecord } from "../runtime/fields.js";
import { keepGrowing, replaceEntry } from "../runtime/storing.js";
import { type Node, splitTarget } from "../syntax/tree.js";
import { compileProvided } from "./calls.js";
import { type Code, js } from "./code.js";
import { compileExpression } from "./expressions.js";
import { charged } from "./metering.js";
import { combine } from "./operators.js";
import { compileTarget, indexed, type Target } from "./targets.js";
import type { Unit } from "./unit.js";

export function compileAssignment(node: Node, unit: Unit): Code {
  const target = compileTarget(node.children[0], unit);
  const mayGrow = target.own === detachValue && mayBuildOnOld(node, unit.program);
  const change = mayGrow ? compileGrowth(target, node, unit) : compileChange(target, node, unit);
  return js`{ ${target.setUp} ${change} }`;
}

export function compileDeclaration(node: Node, unit: Unit): Code {
  return node.children.length === 1 ? js`` : compileAssignment(node, unit);
}

export function compileUnset(node: Node, unit: Unit): Code {
  const { setUp, remove } = compileTarget(node, unit);
  return js`{ ${setUp} ${remove} }`;
}

/**
 * Compiles an assignment such as `@all .= $x`. Long text is not copied whole each time (see
 * `keepGrowing`), so each new piece is copied instead, to let go of the input chunk that it was cut
 * from.
 */
function compileGrowth(target: Target, node: Node, unit: Unit): Code {
  const { frame } = unit;
  frame.keepsJoinedText = true;
  const change = compileChange({ ...target, own: keepGrowing }, node, unit);
  frame.keepsJoinedText = false;
  return change;
}

function compileChange(target: Target, node: Node, unit: Unit): Code {
  const source = node.children[1];
  if (node.kind === "compoundAssignment") return compileCompound(target, node, unit);
  const isBuiltIn = !unit.program.table.handedIn.some(({ name }) => name === source.text);
  if (target.edit && isSelfAppend(node) && isBuiltIn) {
    return compileSelfAppend(target, target.edit, node, unit);
  }
  const value =
    source.kind === "record" && target.own === detachValue
      ? charged("made", unit.call(keepRecord, unit.row), unit)
      : owned(compileExpression(source, unit), target, unit);
  return assign(value, target.store(js`value`), node, unit);
}

function compileCompound(target: Target, node: Node, unit: Unit): Code {
  const operator = node.text.slice(0, -1);
  const store = target.store(js`value`);
  const result = js`(t = old, ${combine(operator, node, unit)})`;
  const value = owned(result, target, unit);
  if (operator.startsWith("??")) {
    // Nothing is assigned if the value did not change. That saves a copy of a large map in `@seen
    // ??= {}`.
    const changed = js`(t = ${result}) === old ? undefined : ${owned(js`t`, target, unit)}`;
    return js`const old = ${target.read}; ${assign(changed, store, node, unit)}`;
  }
  const { entry } = target;
  if (!entry || changesOf(node.children[1], unit.program).length > 0) {
    return js`${requireField(node, unit)} const old = ${target.read};
      ${assign(value, store, node, unit)}`;
  }
  const replaced = unit.call(replaceEntry, js`parent`, entry.key, js`value`);
  return js`const parent = ${entry.parent}, old = ${indexed(js`parent`, [entry.key], unit)};
    ${assign(value, js`if (old === undefined || !${replaced}) { ${store} }`, node, unit)}`;
}

/** `$x += 1` reads the field, which under `strict` must then be there. */
function requireField({ children }: Node, unit: Unit): Code {
  const { base } = splitTarget(children[0]);
  const isRequired = base.kind === "field" && unit.state.settings.strict;
  return isRequired ? js`${compileExpression(base, unit)};` : js``;
}

function compileSelfAppend(target: Target, edit: Code, node: Node, unit: Unit): Code {
  const call = node.children[1];
  const appended = compileProvided(call.text, [js`array`, js`element`], call, unit);
  return js`const element = ${owned(compileExpression(call.children[1], unit), target, unit)};
    const array = ${edit};
    if (Array.isArray(array) && element !== undefined) ${unit.call(addElement, js`array`, js`element`)};
    else { ${assign(owned(appended, target, unit), target.store(js`value`), node, unit)} }`;
}

/** Evaluates `value`, and runs a statement that uses it under that name. */
function assign(value: Code, store: Code, node: Node, unit: Unit): Code {
  return js`const value = ${value};
    ${unit.mark(node)};
    if (value !== undefined) { ${store} }`;
}

function owned(value: Code, { own }: Target, unit: Unit): Code {
  const paid = charged(own === detachValue ? "made" : "copied", value, unit);
  return own ? unit.call(own, paid) : paid;
}
