// The syntax tree. All nodes have one form, so that one walk serves every analysis.
import type { MillraceError } from "../../errors/millrace-error.js";
import type { Token } from "./lexer.js";
import { programError } from "./place.js";

/**
 * The kinds of node. A comment names the children of the kinds below it, up to the next comment.
 */
export type ExpressionKind =
  | "number"
  | "string"
  | "regex"
  | "bytes"
  | "literal"
  | "context"
  | "panic"
  | "local"
  | "field"
  | "record"
  | "variable"
  | "variables"
  /** The name. */
  | "indirectField"
  | "indirectVariable"
  /** The position. */
  | "fieldNameAt"
  | "fieldValueAt"
  /** The elements. */
  | "array"
  /** Pairs of key and value. */
  | "map"
  | "pair"
  /** The collection and the key. */
  | "index"
  /** The collection and two bounds, which may be omitted. */
  | "slice"
  | "omitted"
  | "parenthesized"
  /** One to three operands. */
  | "operator"
  /** The arguments. */
  | "call"
  /** The parameters and the body. */
  | "functionLiteral";

export type StatementKind =
  /** Statements, with or without braces around them. */
  | "block"
  | "braces"
  /** A body. */
  | "begin"
  | "end"
  /** The parameters and the body. */
  | "func"
  | "subr"
  | "parameters"
  /** The arguments. */
  | "subrCall"
  /** The target and the value. */
  | "assignment"
  | "compoundAssignment"
  /** A local and perhaps its value. */
  | "declaration"
  | "unset"
  | "bareBoolean"
  | "filter"
  /** A condition and a body. */
  | "patternAction"
  | "while"
  /** Branches, each with a condition (but for `else`) and a body. */
  | "if"
  | "branch"
  /** A body and a condition. */
  | "doWhile"
  /** One or two locals, of which the first may be several keys; the collection; the body. */
  | "forIn"
  | "keys"
  /** The blocks that start, test and update; the body. */
  | "for"
  | "break"
  | "continue"
  | "return"
  /** A redirect, if there is one, and then the values. */
  | "print"
  | "dump"
  | "tee"
  | "emitf"
  /** A redirect, if there is one; a value or lashed values; names for the levels. */
  | "emit"
  | "lashed"
  /** A stream, or the name of a file or command. */
  | "redirect"
  | "stream";

export interface Node {
  readonly kind: ExpressionKind | StatementKind;
  /** The token that stands for it in errors. */
  readonly token: Token;
  readonly text: string;
  readonly children: readonly Node[];
  readonly depth: number;
  /** The declared type of a local, or of a function's result. */
  readonly type?: string;
}

/**
 * The deepest tree, at which a recursive walk still fits the stack. A chain such as `a + b + c`
 * adds a level for each operator.
 */
const MAX_TREE_DEPTH = 2000;

export function tooDeep(token: Token, limit: number): MillraceError {
  return programError("LIMIT_EXCEEDED", `the program is nested more than ${limit} deep`, token);
}

export function makeNode(
  kind: Node["kind"],
  token: Token,
  children: readonly Node[] = [],
  text = token.text,
): Node {
  const depth = 1 + children.reduce((deepest, child) => Math.max(deepest, child.depth), 0);
  if (depth > MAX_TREE_DEPTH) throw tooDeep(token, MAX_TREE_DEPTH);
  return { kind, token, text, children, depth };
}

/** A node and all that are below it. */
export function descendants(node: Node, found: Node[] = []): Node[] {
  found.push(node);
  for (const child of node.children) descendants(child, found);
  return found;
}

export function withoutParentheses(node: Node): Node {
  return node.kind === "parenthesized" ? withoutParentheses(node.children[0]) : node;
}

export function isDot(node: Node): boolean {
  return node.kind === "operator" && node.text === ".";
}

export function isMatch({ kind, text }: Node): boolean {
  return kind === "operator" && (text === "=~" || text === "!=~");
}

/** `ENV[name]`. Unlike the entry of a map, it is empty rather than absent when it is not set. */
export function isEnvEntry({ kind, children }: Node): boolean {
  return kind === "index" && children[0].text === "ENV" && children[0].kind === "context";
}

/** The name in `$name`, `${name}`, `@name` or `@{name}`. */
export function nameOf({ text }: Node): string {
  return text[1] === "{" ? text.slice(2, -1) : text.slice(1);
}

/** The text between the quotes of a string or bytes, with its backslashes. */
export function quotedText({ text }: Node): string {
  return text.slice(text.indexOf('"') + 1, text.lastIndexOf('"'));
}

/** What is assigned to or unset: `@sum[$a].total` is `@sum` with the keys `$a` and "total". */
export function splitTarget(target: Node): { base: Node; keys: Node[] } {
  if (target.kind !== "index" && !isDot(target)) return { base: target, keys: [] };
  const [collection, key] = target.children;
  const { base, keys } = splitTarget(collection);
  return { base, keys: [...keys, ...(isDot(target) ? keysAfterDot(key) : [key])] };
}

export function keysAfterDot(node: Node): Node[] {
  const { base, keys } = splitTarget(node);
  if (base.kind !== "local") return [node];
  return [makeNode("string", base.token, [], `"${base.text}"`), ...keys];
}

/** The children of an output statement. */
export function splitRedirect({ children }: Node): { redirect?: Node; values: readonly Node[] } {
  return children.at(0)?.kind === "redirect"
    ? { redirect: children[0], values: children.slice(1) }
    : { values: children };
}
