// Parses expressions by precedence climbing.
import { CONTEXT_VARIABLES, LITERALS, namesOf, TYPES } from "../keywords.js";
import type { Cursor } from "./cursor.js";
import { parseFunction } from "./definitions.js";
import type { Token } from "./lexer.js";
import { makeNode, type Node } from "./tree.js";

/** Binary operators, the loosest first. Unary operators bind between `.` and `??`. */
const LEVELS = [
  ["||"],
  ["^^"],
  ["&&"],
  ["==", "!=", "=~", "!=~", "<=>"],
  ["<", "<=", ">", ">="],
  ["|"],
  ["^"],
  ["&"],
  ["<<", ">>", ">>>"],
  ["+", "-", ".+", ".-"],
  ["*", "/", "//", "%", ".*", "./"],
  ["."],
  ["??"],
  ["???"],
  ["**"],
];

const levelOf = (symbol: string): number => LEVELS.findIndex((level) => level.includes(symbol));

const UNARY = ["!", "~", "+", "-"];
const TYPE_NAMES = namesOf(TYPES);
const LITERAL_NAMES = namesOf(LITERALS);
const CONTEXT_NAMES = namesOf(CONTEXT_VARIABLES);

export function parseExpression(cursor: Cursor): Node {
  const condition = parseBinary(cursor, 0);
  if (!cursor.sees("?")) return condition;
  return cursor.nested(() => {
    const token = cursor.next();
    const ifTrue = parseExpression(cursor);
    cursor.expect(":");
    return makeNode("operator", token, [condition, ifTrue, parseExpression(cursor)]);
  });
}

function parseBinary(cursor: Cursor, lowest: number): Node {
  return cursor.nested(() => {
    let left = parseUnary(cursor, lowest);
    for (let level; (level = levelOf(cursor.peek().text)) >= lowest;) {
      const token = cursor.next();
      const right = parseBinary(cursor, token.text === "**" ? level : level + 1);
      left = makeNode("operator", token, [left, right]);
    }
    return left;
  });
}

function parseUnary(cursor: Cursor, lowest: number): Node {
  if (!cursor.sees(...UNARY)) return parseIndexed(cursor);
  const token = cursor.next();
  return makeNode("operator", token, [parseBinary(cursor, Math.max(lowest, levelOf("??")))]);
}

function parseIndexed(cursor: Cursor): Node {
  let node = parsePrimary(cursor);
  while (cursor.sees("[")) {
    const token = cursor.next();
    const first = cursor.sees(":") ? omitted(cursor) : parseExpression(cursor);
    if (cursor.accept(":")) {
      const last = cursor.sees("]") ? omitted(cursor) : parseExpression(cursor);
      node = makeNode("slice", token, [node, first, last], "[]");
    } else {
      node = makeNode("index", token, [node, first], "[]");
    }
    cursor.expect("]");
  }
  return node;
}

function omitted(cursor: Cursor): Node {
  return makeNode("omitted", cursor.peek());
}

function parsePrimary(cursor: Cursor): Node {
  const { kind } = cursor.peek();
  switch (kind) {
    case "name":
      return cursor.peek(1).text === "(" ? parseCall(cursor) : makeNode("local", cursor.next());
    case "keyword":
      return parseKeyword(cursor);
    case "symbol":
    case "end":
      return parseSymbol(cursor);
    default:
      return makeNode(kind, cursor.next());
  }
}

export function parseCall(cursor: Cursor, kind: "call" | "subrCall" = "call"): Node {
  const token = cursor.next();
  cursor.expect("(");
  return makeNode(kind, token, cursor.listUntil(")", parseExpression));
}

function parseKeyword(cursor: Cursor): Node {
  const { text } = cursor.peek();
  const isCalled = cursor.peek(1).text === "(";
  if (LITERAL_NAMES.has(text)) return makeNode("literal", cursor.next());
  if (CONTEXT_NAMES.has(text)) return makeNode("context", cursor.next());
  if (TYPE_NAMES.has(text) && isCalled) return parseCall(cursor);
  if (text === "func" && isCalled) return parseFunction(cursor, "functionLiteral", cursor.next());
  if (text === "all") return makeNode("variables", cursor.next(), [], "@*");
  // The key in `$range.end` may be any word.
  if (cursor.peek(-1).text === ".") return makeNode("local", cursor.next());
  throw cursor.unexpected("a value");
}

function parseSymbol(cursor: Cursor): Node {
  const token = cursor.peek();
  if (cursor.accept("$*")) return makeNode("record", token);
  if (cursor.accept("@*")) return makeNode("variables", token);
  if (cursor.accept("%%%panic%%%")) return makeNode("panic", token);
  if (cursor.accept("$[")) return indirectField(token, parseUntil(cursor, "]"));
  if (cursor.accept("@[")) {
    return makeNode("indirectVariable", token, [parseUntil(cursor, "]")], "@[]");
  }
  if (cursor.accept("[")) {
    return makeNode("array", token, cursor.listUntil("]", parseExpression), "[]");
  }
  if (cursor.accept("{")) return makeNode("map", token, cursor.listUntil("}", parsePair), "{}");
  if (!cursor.accept("(")) throw cursor.unexpected("a value");
  const inner = parseUntil(cursor, ")");
  return makeNode("parenthesized", inner.token, [inner], inner.text);
}

export function parseUntil(cursor: Cursor, closing: string): Node {
  const node = parseExpression(cursor);
  cursor.expect(closing);
  return node;
}

/** `$[[1]]` and `$[[[1]]]` are read as arrays in `$[...]`, so that `]]` need not be a token. */
function indirectField(token: Token, name: Node): Node {
  const position = onlyElement(name);
  if (!position) return makeNode("indirectField", token, [name], "$[]");
  const inner = onlyElement(position);
  return inner
    ? makeNode("fieldValueAt", token, [inner], "$[[[]]]")
    : makeNode("fieldNameAt", token, [position], "$[[]]");
}

function onlyElement({ kind, children }: Node): Node | undefined {
  return kind === "array" && children.length === 1 ? children[0] : undefined;
}

function parsePair(cursor: Cursor): Node {
  const key = parseExpression(cursor);
  return makeNode("pair", cursor.expect(":"), [key, parseExpression(cursor)]);
}
