// print, dump, tee and the emit family.
import { checkPipeAllowed, type OutputMode } from "../../formats/outputs.js";
import type { Row } from "../../records/row.js";
import { emit, emitEach, emitOne } from "../runtime/emitting.js";
import { placeFailure } from "../runtime/failures.js";
import { keyOf } from "../runtime/indexing.js";
import { nameOf, type Node, quotedText, splitRedirect } from "../syntax/tree.js";
import { type Code, js, lines } from "./code.js";
import { compileAll, compileExpression } from "./expressions.js";
import type { Unit } from "./unit.js";

const MODES: Readonly<Record<string, OutputMode>> = { ">": "write", ">>": "append", "|": "pipe" };

export function compileOutput(node: Node, unit: Unit): Code {
  const { redirect, values } = splitRedirect(node);
  const isText = node.kind === "print" || node.kind === "dump";
  if (redirect || isText) unit.hasSideEffects = true;
  const target = redirect ? compileRedirect(redirect, unit) : defaultTarget(node, isText, unit);
  return js`{ const target = ${target}; ${compileWriting(node, values, unit)} }`;
}

function defaultTarget({ text }: Node, isText: boolean, unit: Unit): Code {
  const { redirects, context } = unit.state;
  if (isText) return unit.constant(text.startsWith("e") ? redirects.stderr : redirects.stdout);
  return unit.constant({
    row(row: Row) {
      context.emit(row);
    },
  });
}

function compileRedirect(redirect: Node, unit: Unit): Code {
  const { redirects, settings } = unit.state;
  const [name] = redirect.children;
  if (name.kind === "stream") {
    return unit.constant(name.text === "stdout" ? redirects.stdout : redirects.stderr);
  }
  const mode = MODES[redirect.text];
  try {
    if (mode === "pipe" && name.kind === "string") checkPipeAllowed(quotedText(name), settings);
  } catch (error) {
    throw placeFailure(error, redirect.token);
  }
  const nameCode = unit.marked(compileExpression(name, unit), redirect);
  return js`${unit.constant(redirects)}.to(${unit.constant(mode)}, ${nameCode})`;
}

function compileWriting(node: Node, values: readonly Node[], unit: Unit): Code {
  const show = (value: Code): Code => js`${unit.stateCode}.show(${value})`;
  switch (node.kind) {
    case "print": {
      const ending = unit.constant(node.text.endsWith("n") ? "" : "\n");
      return js`target.text([${compileAll(values, unit).map(show)}].join(" ") + ${ending});`;
    }
    case "dump": {
      const all = values.length > 0 ? compileAll(values, unit) : [unit.variables];
      const dump = (value: Code): Code =>
        js`if ((t = ${value}) !== undefined) target.text(${show(js`t`)} + "\\n");`;
      return lines(all.map(dump));
    }
    case "tee":
      return js`target.row(${unit.row}.clone());`;
    default:
      return js`${compileEmit(node, values, unit)};`;
  }
}

function compileEmit({ text }: Node, values: readonly Node[], unit: Unit): Code {
  const named = (nodes: readonly Node[]): Code =>
    js`[${nodes.map((node) => js`[${emittedName(node, unit)}, ${compileExpression(node, unit)}]`)}]`;
  if (text === "emitf" || text === "emit1") {
    return unit.call(emitOne, js`target`, named(values), unit.constant(text === "emitf"));
  }
  const [emitted, ...levelNodes] = values;
  const isLashed = emitted.kind === "lashed";
  const style = unit.constant({ isPrefixed: text === "emitp", isLashed });
  const levels = js`[${compileAll(levelNodes, unit)}]`;
  return emitted.kind === "variables"
    ? unit.call(emitEach, js`target`, style, unit.variables, levels)
    : unit.call(emit, js`target`, style, named(isLashed ? emitted.children : [emitted]), levels);
}

/** An expression goes by the name of the variable or function that it starts with. */
function emittedName(node: Node, unit: Unit): Code {
  switch (node.kind) {
    case "field":
    case "variable":
      return unit.constant(nameOf(node));
    case "local":
    case "call":
    case "context":
      return unit.constant(node.text);
    case "indirectField":
    case "indirectVariable":
      return unit.call(keyOf, compileExpression(node.children[0], unit));
    case "index":
    case "slice":
    case "operator":
    case "parenthesized":
      return emittedName(node.children[0], unit);
    default:
      return js`undefined`;
  }
}
