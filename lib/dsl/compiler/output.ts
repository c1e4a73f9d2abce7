// print, dump, tee and the emit family.
import { checkPipeAllowed, type OutputMode } from "../../formats/outputs/outputs.js";
import type { Row } from "../../records/row.js";
import { checkFile } from "../../sandbox/gate.js";
import { textOf } from "../../text/text.js";
import { emit, emit1, emitEach, send } from "../runtime/emitting.js";
import { placed } from "../runtime/failures.js";
import { entriesOf } from "../runtime/indexing.js";
import { nameOf, type Node, quotedText, splitRedirect } from "../syntax/tree.js";
import { type Code, js, lines } from "./code.js";
import { compileExpression } from "./expressions.js";
import { charged, chargeRecord } from "./metering.js";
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
  if (name.kind === "string") {
    placed(redirect.token, () => {
      if (mode === "pipe") checkPipeAllowed(quotedText(name), settings);
      else checkFile(quotedText(name), settings.sandbox);
    });
  }
  const nameCode = unit.marked(compileValue(name, unit), redirect);
  return js`${unit.constant(redirects)}.to(${unit.constant(mode)}, ${nameCode})`;
}

function compileWriting(node: Node, values: readonly Node[], unit: Unit): Code {
  const show = (value: Code): Code => js`${unit.stateCode}.show(${value})`;
  switch (node.kind) {
    case "print": {
      const ending = unit.constant(node.text.endsWith("n") ? "" : "\n");
      return js`target.text([${values.map((value) => compileValue(value, unit)).map(show)}].join(" ") + ${ending});`;
    }
    case "dump": {
      const all =
        values.length > 0
          ? values.map((value) => compileValue(value, unit))
          : [charged("read", unit.variables, unit)];
      const dump = (value: Code): Code =>
        js`if ((t = ${value}) !== undefined) target.text(${show(js`t`)} + "\\n");`;
      return lines(all.map(dump));
    }
    case "tee":
      return js`${chargeRecord(unit)} target.row(${unit.row}.clone());`;
    default:
      return js`${compileEmit(node, values, unit)};`;
  }
}

function compileEmit({ text }: Node, values: readonly Node[], unit: Unit): Code {
  const target = js`target`;
  const entryOf = (node: Node): Code =>
    js`[${emittedName(node, unit)}, ${compileValue(node, unit)}]`;
  if (text === "emitf") {
    const fieldsOf = (node: Node): Code =>
      isNameless(node) ? js`...${unit.call(entriesOf, compileValue(node, unit))}` : entryOf(node);
    return unit.call(send, target, js`[${values.map(fieldsOf)}]`);
  }
  if (text === "emit1") return unit.call(emit1, target, entryOf(values[0]));

  const [emitted, ...levelNodes] = values;
  const isPrefixed = unit.constant(text === "emitp");
  const levels = js`[${levelNodes.map((level) => compileValue(level, unit))}]`;
  const all = emitted.kind === "lashed" ? emitted.children : [emitted];
  if (all.length === 1 && isNameless(all[0])) {
    return unit.call(emitEach, target, isPrefixed, compileValue(all[0], unit), levels);
  }
  // As in Miller, a map without a name is left out of values that stand side by side.
  const entries = all.filter((node) => !isNameless(node)).map(entryOf);
  return entries.length === 0
    ? js``
    : unit.call(emit, target, isPrefixed, js`[${entries}]`, levels);
}

function isNameless({ kind }: Node): boolean {
  return kind === "map" || kind === "record" || kind === "variables";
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
      return unit.call(textOf, compileValue(node.children[0], unit));
    case "index": {
      const [base, key] = node.children;
      const isNamedByKey = base.kind === "record" || base.kind === "variables";
      return isNamedByKey ? unit.call(textOf, compileValue(key, unit)) : emittedName(base, unit);
    }
    case "slice":
    case "operator":
    case "parenthesized":
      return emittedName(node.children[0], unit);
    default:
      return unit.constant("_");
  }
}

/** Writing a value goes through all of it. */
function compileValue(node: Node, unit: Unit): Code {
  return charged("read", compileExpression(node, unit), unit);
}
