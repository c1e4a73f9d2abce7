import { decodeEscapes } from "../../text/escapes.js";
import { textToBytes } from "../../text/utf8.js";
import { copyValue } from "../../values/value.js";
import { OLD_CONSTANTS } from "../resolver/resolve.js";
import { panic } from "../runtime/checks.js";
import { envEntry } from "../runtime/environment.js";
import { fieldNamed, FieldReader, indexRecord } from "../runtime/fields.js";
import { index, slice } from "../runtime/indexing.js";
import { MemberReader } from "../runtime/members.js";
import { positionalName, positionalValue } from "../runtime/positions.js";
import { mapOf } from "../runtime/storing.js";
import { type ExpressionKind, isEnvEntry, nameOf, type Node, quotedText } from "../syntax/tree.js";
import { compileCall } from "./calls.js";
import { type Code, js } from "./code.js";
import { compileString, fixedTextOf, NAMED_VALUES, numberOf } from "./literals.js";
import { charged } from "./metering.js";
import { compileOperator } from "./operators.js";
import { compileFunctionLiteral, functionValueNamed } from "./routines.js";
import type { Unit } from "./unit.js";

/** The value may share collections with fields and variables, so it must not be changed or kept. */
export function compileExpression(node: Node, unit: Unit): Code {
  const operands = (): Code[] => compileAll(node.children, unit);
  const keys = (): Code[] => operands().map((key) => charged("read", key, unit));
  switch (node.kind as ExpressionKind) {
    case "number":
      return unit.constant(numberOf(node));
    case "string":
      return compileString(node, unit);
    case "regex":
      return unit.constant(node.text);
    case "bytes":
      return unit.constant(textToBytes(decodeEscapes(quotedText(node))));
    case "literal":
      return unit.constant(NAMED_VALUES[node.text]);
    case "omitted":
      return unit.constant("");
    case "context":
      return unit.call(unit.state.readerOf(node.text));
    case "panic":
      return unit.call(panic);
    case "local":
      return compileName(node, unit);
    case "field":
      return compileField(node, unit, unit.state.settings.strict);
    case "record":
      return unit.options.isScript
        ? js`(${unit.stateCode}.isPastEnd ? false : ${recordAsMap(unit)})`
        : recordAsMap(unit);
    case "indirectField":
      return compileFieldNamed(unit.marked(keys()[0], node), unit, unit.state.settings.strict);
    case "fieldNameAt":
      return unit.call(positionalName, ...operands(), unit.row);
    case "fieldValueAt":
      return unit.call(positionalValue, ...operands(), unit.row);
    case "variable":
      return js`${unit.variables}.get(${unit.constant(nameOf(node))})`;
    case "variables":
      return charged("read", js`new Map(${unit.variables})`, unit);
    case "indirectVariable":
      return unit.call(index, unit.variables, ...keys());
    case "array":
      return charged("made", js`[${operands()}]`, unit);
    case "map":
      return charged("made", unit.call(mapOf, js`[${operands()}]`), unit);
    case "pair":
      return js`${operands()}`;
    case "index":
      return compileIndex(node, unit);
    case "slice":
      return charged("copied", unit.call(slice, ...keys()), unit);
    case "parenthesized":
      return operands()[0];
    case "operator":
      return compileOperator(node, unit);
    case "call":
      return compileCall(node, unit);
    case "functionLiteral":
      return compileFunctionLiteral(node, unit);
  }
}

export function compileAll(nodes: readonly Node[], unit: Unit): Code[] {
  return nodes.map((node) => compileExpression(node, unit));
}

/** A value that shares no collection with anything else. */
export function compileCopy(node: Node, unit: Unit): Code {
  const value = compileExpression(node, unit);
  return node.kind === "record" ? value : unit.call(copyValue, charged("copied", value, unit));
}

/** An expression in which a missing field is no error even under `strict`, as in `$x ?? 0`. */
export function compileOptional(node: Node, unit: Unit): Code {
  if (node.kind === "field") return compileField(node, unit, false);
  if (node.kind !== "indirectField") return compileExpression(node, unit);
  return compileFieldNamed(compileExpression(node.children[0], unit), unit, false);
}

export function recordAsMap(unit: Unit): Code {
  return charged("read", js`${unit.row}.toMap()`, unit);
}

function compileIndex(node: Node, unit: Unit): Code {
  const [base, keyNode] = node.children;
  const key = charged("read", compileExpression(keyNode, unit), unit);
  if (base.kind === "record") return unit.call(indexRecord, key, unit.stateCode);
  const fixedKey = fixedTextOf(keyNode, unit);
  if (base.kind === "field" && fixedKey !== undefined && !unit.state.settings.strict) {
    return js`${unit.constant(new MemberReader(nameOf(base), fixedKey))}.get(${unit.row})`;
  }
  return unit.call(isEnvEntry(node) ? envEntry : index, compileExpression(base, unit), key);
}

function compileField(node: Node, unit: Unit, isStrict: boolean): Code {
  const reader = new FieldReader(nameOf(node), isStrict ? unit.options.verb : undefined);
  const value = js`${unit.constant(reader)}.get(${unit.stateCode})`;
  return isStrict ? js`(${unit.mark(node)}, ${value})` : value;
}

export function compileFieldNamed(name: Code, unit: Unit, isStrict: boolean): Code {
  const strictVerb = unit.constant(isStrict ? unit.options.verb : undefined);
  return unit.call(fieldNamed, name, unit.stateCode, strictVerb);
}

function compileName(node: Node, unit: Unit): Code {
  const variable = unit.program.bindings.variableOf.get(node);
  if (variable) return unit.local(variable);
  return functionValueNamed(node, unit) ?? unit.constant(OLD_CONSTANTS.get(node.text));
}
