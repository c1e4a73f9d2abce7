import { mayChange } from "../resolver/effects.js";
import { localsOf } from "../resolver/scopes.js";
import { entriesOf, membersOf } from "../runtime/indexing.js";
import type { Node } from "../syntax/tree.js";
import { type Code, js, lines } from "./code.js";
import { compileCopy, compileExpression } from "./expressions.js";
import { charged } from "./metering.js";
import { compileTurn } from "./pausing.js";
import { compileBraces, compileCondition, compileStatements } from "./statements.js";
import type { Unit } from "./unit.js";

export function compileLoop(node: Node, unit: Unit): Code {
  const { frame } = unit;
  const outer = frame.loop;
  frame.loop = unit.nameOf(node);
  const code = js`${frame.loop}: ${compileUnlabelled(node, unit)}`;
  frame.loop = outer;
  return code;
}

function compileUnlabelled(node: Node, unit: Unit): Code {
  const [first, second] = node.children;
  switch (node.kind) {
    case "while":
      return js`while (${compileCondition(first, unit)}) ${compileBody(node, second, unit)}`;
    case "doWhile":
      return js`do ${compileBody(node, first, unit)} while (${compileCondition(second, unit)});`;
    case "for":
      return compileFor(node, unit);
    default:
      return compileForIn(node, unit);
  }
}

function compileBody(loop: Node, body: Node, unit: Unit): Code {
  return js`{ ${compileTurn(loop, unit)} ${compileBraces(body, unit)} }`;
}

/**
 * The parts of Miller's `for (;;)` are lists of statements, which JavaScript's head cannot hold. So
 * they run at the top of an endless loop.
 */
function compileFor(node: Node, unit: Unit): Code {
  const [start, test, update, body] = node.children;
  const condition = test.children.at(-1)?.children[0];
  return js`{
    ${unit.declarations(unit.program.bindings.scopeOf.get(node))}
    ${compileStatements(start.children, unit)}
    for (let isFirst = true; ; isFirst = false) {
      if (!isFirst) { ${compileStatements(update.children, unit)} }
      ${compileStatements(test.children.slice(0, -1), unit)}
      ${condition ? js`if (!${compileCondition(condition, unit)}) break;` : js``}
      ${compileBody(node, body, unit)}
    }
  }`;
}

/** A loop sees its collection as it was at the start, which takes a copy only if the body could change it. */
function compileForIn(node: Node, unit: Unit): Code {
  const locals = node.children.slice(0, -2).flatMap(localsOf);
  const [collection, body] = node.children.slice(-2);
  const needsCopy = mayChange(body, [collection, ...locals], unit.program);
  const value = needsCopy
    ? compileCopy(collection, unit)
    : charged("read", compileExpression(collection, unit), unit);
  const names = locals.map((local) => unit.nameOf(unit.variableOf(local)));
  const checks = locals.map((local, position) => {
    const checked = unit.typed(names[position], local.type, `the variable ${local.text}`);
    return js`${unit.mark(local)}; ${checked};`;
  });
  const inner = js`{ ${lines(checks)} ${compileBody(node, body, unit)} }`;
  if (names.length === 1) return js`for (let ${names} of ${unit.call(membersOf, value)}) ${inner}`;

  const keys = names.slice(0, -1);
  const heads = keys.map((key, level) => {
    const entries = unit.call(entriesOf, level === 0 ? value : js`level${level}`);
    const below = level === keys.length - 1 ? names[level + 1] : js`level${level + 1}`;
    return js`for (let [${key}, ${below}] of ${entries})`;
  });
  return js`${lines(heads)} ${inner}`;
}
