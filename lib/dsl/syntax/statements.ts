// Parses programs, blocks and statements.
import { Cursor } from "./cursor.js";
import { parseFunction, parseLocal, seesDeclaration } from "./definitions.js";
import { parseCall, parseExpression, parseUntil } from "./expressions.js";
import { parseOutput } from "./output-statements.js";
import type { ProgramText } from "./place.js";
import { makeNode, type Node } from "./tree.js";

const COMPOUND_ASSIGNMENT = /^(?:\?\?\??|>>>?|<<|\*\*|\/\/|&&|\|\||\^\^|[-+*/%&|^.])=$/;

export function parseProgram(source: ProgramText): Node {
  return parseBlock(new Cursor(source), "block", "");
}

export function parseBraces(cursor: Cursor): Node {
  cursor.expect("{");
  return cursor.nested(() => parseBlock(cursor, "braces", "}"));
}

function parseBlock(cursor: Cursor, kind: "block" | "braces", closing: string): Node {
  const token = cursor.peek();
  const statements: Node[] = [];
  while (!cursor.accept(closing)) {
    if (cursor.accept(";")) continue;
    if (cursor.peek().kind === "end") throw cursor.unexpected('"}"');
    const braced = parseBracedStatement(cursor);
    const statement = braced ?? parsePatternAction(cursor, parseSimpleStatement(cursor));
    statements.push(statement);
    if (braced || statement.kind === "patternAction" || cursor.sees(";", closing, "")) continue;
    throw cursor.unexpected(closing ? '";" or "}"' : '";" or the end of the program');
  }
  return makeNode(kind, token, statements, "block");
}

/** The statements that need no semicolon after them. */
function parseBracedStatement(cursor: Cursor): Node | undefined {
  const token = cursor.peek();
  if (cursor.sees("if")) return parseIf(cursor);
  if (cursor.sees("for")) return parseFor(cursor);
  if (cursor.accept("begin")) return makeNode("begin", token, [parseBraces(cursor)]);
  if (cursor.accept("end")) return makeNode("end", token, [parseBraces(cursor)]);
  if (cursor.accept("while")) {
    return makeNode("while", token, [parseCondition(cursor), parseBraces(cursor)]);
  }
  if (cursor.accept("do")) {
    const body = parseBraces(cursor);
    cursor.expect("while");
    return makeNode("doWhile", token, [body, parseCondition(cursor)]);
  }
  if (cursor.accept("subr")) {
    return parseFunction(cursor, "subr", cursor.expectName("the name of the subroutine"));
  }
  if (cursor.peek(1).text !== "(" && cursor.accept("func")) {
    return parseFunction(cursor, "func", cursor.expectName("the name of the function"));
  }
  return undefined;
}

function parsePatternAction(cursor: Cursor, statement: Node): Node {
  if (statement.kind !== "bareBoolean" || !cursor.sees("{")) return statement;
  const { token, children, text } = statement;
  return makeNode("patternAction", token, [...children, parseBraces(cursor)], text);
}

function parseCondition(cursor: Cursor): Node {
  cursor.expect("(");
  return parseUntil(cursor, ")");
}

function parseIf(cursor: Cursor): Node {
  const branches: Node[] = [];
  do {
    branches.push(makeNode("branch", cursor.next(), [parseCondition(cursor), parseBraces(cursor)]));
  } while (cursor.sees("elif"));
  if (cursor.sees("else")) {
    const token = cursor.next();
    if (cursor.sees("if")) throw cursor.unexpected('"{"', 'Write "elif" for "else if".');
    branches.push(makeNode("branch", token, [parseBraces(cursor)]));
  }
  return makeNode("if", branches[0].token, branches, "if_chain");
}

function parseFor(cursor: Cursor): Node {
  const token = cursor.next();
  cursor.expect("(");
  const afterName = cursor.peek(seesDeclaration(cursor) ? 2 : 1).text;
  if (!cursor.sees("(") && afterName !== "," && afterName !== "in") {
    const parts = [";", ";", ")"].map((closing) => parseLoopPart(cursor, closing));
    return makeNode("for", token, [...parts, parseBraces(cursor)]);
  }
  const opening = cursor.peek();
  const bound = cursor.accept("(")
    ? [makeNode("keys", opening, cursor.listUntil(")", parseLocal), "multi_index")]
    : [parseLocal(cursor)];
  if (bound[0].kind === "keys" || cursor.sees(",")) {
    cursor.expect(",");
    bound.push(parseLocal(cursor));
  }
  cursor.expect("in");
  return makeNode("forIn", token, [...bound, parseUntil(cursor, ")"), parseBraces(cursor)]);
}

function parseLoopPart(cursor: Cursor, closing: string): Node {
  const token = cursor.peek();
  return makeNode("block", token, cursor.listUntil(closing, parseSimpleStatement), "block");
}

export function seesEndOfStatement(cursor: Cursor): boolean {
  return cursor.sees(";", "}", "");
}

function parseSimpleStatement(cursor: Cursor): Node {
  const token = cursor.peek();
  if (cursor.accept("break")) return makeNode("break", token);
  if (cursor.accept("continue")) return makeNode("continue", token);
  if (cursor.accept("filter")) return makeNode("filter", token, [parseExpression(cursor)]);
  if (cursor.accept("unset")) return makeNode("unset", token, cursor.commaList(parseExpression));
  if (cursor.accept("return")) {
    return makeNode("return", token, seesEndOfStatement(cursor) ? [] : [parseExpression(cursor)]);
  }
  if (cursor.accept("call")) {
    if (cursor.peek().kind !== "name") throw cursor.unexpected("the name of a subroutine");
    return parseCall(cursor, "subrCall");
  }
  if (seesDeclaration(cursor)) {
    const local = parseLocal(cursor);
    const value = cursor.accept("=") ? [parseExpression(cursor)] : [];
    return makeNode("declaration", token, [local, ...value], "=");
  }
  return parseOutput(cursor) ?? parseAssignment(cursor);
}

function parseAssignment(cursor: Cursor): Node {
  const left = parseExpression(cursor);
  const token = cursor.peek();
  if (cursor.accept("=")) return makeNode("assignment", token, [left, parseExpression(cursor)]);
  const isWord = cursor.sees("min", "max") && cursor.peek(1).text === "=";
  if (!isWord && !COMPOUND_ASSIGNMENT.test(token.text)) {
    return makeNode("bareBoolean", left.token, [left], left.text);
  }
  const text = isWord ? cursor.next().text + cursor.next().text : cursor.next().text;
  return makeNode("compoundAssignment", token, [left, parseExpression(cursor)], text);
}
