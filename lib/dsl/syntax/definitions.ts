// Parses functions, subroutines and typed names.
import { namesOf, TYPES } from "../keywords.js";
import type { Cursor } from "./cursor.js";
import type { Token } from "./lexer.js";
import { parseBraces } from "./statements.js";
import { makeNode, type Node } from "./tree.js";

/** `any` is also a function, so it is not reserved. */
const TYPE_NAMES = new Set([...namesOf(TYPES), "any"]);

export function seesDeclaration(cursor: Cursor): boolean {
  const { kind, text } = cursor.peek();
  const following = cursor.peek(1);
  if (!TYPE_NAMES.has(text)) return false;
  return kind === "keyword" ? following.text !== "(" : following.kind === "name";
}

/** A name, perhaps with a type before it. */
export function parseLocal(cursor: Cursor): Node {
  const type = seesDeclaration(cursor) ? cursor.next().text : undefined;
  return { ...makeNode("local", cursor.expectName("the name of a variable")), type };
}

/** What follows the name: the parameters, the type of the result and the body. */
export function parseFunction(
  cursor: Cursor,
  kind: "func" | "subr" | "functionLiteral",
  token: Token,
): Node {
  const opening = cursor.expect("(");
  const parameters = makeNode("parameters", opening, cursor.listUntil(")", parseLocal), "params");
  const type = kind !== "subr" && cursor.accept(":") ? parseType(cursor) : undefined;
  return { ...makeNode(kind, token, [parameters, parseBraces(cursor)]), type };
}

function parseType(cursor: Cursor): string {
  if (!TYPE_NAMES.has(cursor.peek().text)) throw cursor.unexpected("a type such as num or str");
  return cursor.next().text;
}
