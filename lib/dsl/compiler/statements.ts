import { holds } from "../runtime/checks.js";
import type { Node } from "../syntax/tree.js";
import { compileAssignment, compileDeclaration, compileUnset } from "./assignments.js";
import { compileCall } from "./calls.js";
import { type Code, js, lines } from "./code.js";
import { compileExpression } from "./expressions.js";
import { compileLoop } from "./loops.js";
import { chargeBlock, chargeTest } from "./metering.js";
import { compileOutput } from "./output.js";
import { compileReturn } from "./routines.js";
import type { Unit } from "./unit.js";

export function compileBraces(node: Node, unit: Unit): Code {
  const declarations = unit.declarations(unit.program.bindings.scopeOf.get(node));
  return js`{ ${declarations} ${compileStatements(node.children, unit)} }`;
}

export function compileStatements(nodes: readonly Node[], unit: Unit): Code {
  const statements = nodes.map((node) => js`${unit.mark(node)}; ${compileStatement(node, unit)}`);
  return lines([chargeBlock(nodes, unit), ...statements]);
}

export function compileCondition(node: Node, unit: Unit): Code {
  const test = unit.call(holds, unit.marked(compileExpression(node, unit), node));
  return chargeTest(node, test, unit);
}

function compileStatement(node: Node, unit: Unit): Code {
  const { kind, children } = node;
  switch (kind) {
    case "assignment":
    case "compoundAssignment":
      return compileAssignment(node, unit);
    case "declaration":
      return compileDeclaration(node, unit);
    case "unset":
      return lines(children.map((target) => compileUnset(target, unit)));
    case "filter":
    case "bareBoolean":
      return compileBareValue(node, unit);
    case "patternAction":
      return compileBranch(node, unit);
    case "if":
      return children
        .map((branch) => compileBranch(branch, unit))
        .reduce((before, branch) => js`${before} else ${branch}`);
    case "while":
    case "doWhile":
    case "for":
    case "forIn":
      return compileLoop(node, unit);
    case "break":
      return js`break ${unit.frame.loop ?? js``};`;
    case "continue":
      return js`continue;`;
    case "return":
      return compileReturn(node, unit);
    case "subrCall":
      return js`${compileCall(node, unit)};`;
    default:
      return compileOutput(node, unit);
  }
}

/** A bare value decides in the verb `filter`, and is the answer in a session. */
function compileBareValue({ kind, children }: Node, unit: Unit): Code {
  const value = compileExpression(children[0], unit);
  const { isMain } = unit.frame;
  if (kind === "filter" || (isMain && unit.program.isFilter)) {
    return js`${unit.stateCode}.filterResult = ${value};`;
  }
  return isMain && unit.options.isSession
    ? js`${unit.stateCode}.session.answer(${value});`
    : js`${value};`;
}

function compileBranch({ children }: Node, unit: Unit): Code {
  if (children.length === 1) return compileBraces(children[0], unit);
  return js`if (${compileCondition(children[0], unit)}) ${compileBraces(children[1], unit)}`;
}
