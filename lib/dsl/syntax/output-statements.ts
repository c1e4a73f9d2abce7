// Parses print, dump, tee and the emit family, with their redirects.
import type { Cursor } from "./cursor.js";
import { parseExpression } from "./expressions.js";
import { seesEndOfStatement } from "./statements.js";
import { makeNode, type Node } from "./tree.js";

export function parseOutput(cursor: Cursor): Node | undefined {
  switch (cursor.peek().text) {
    case "print":
    case "printn":
      return makeNode("print", cursor.next(), [...parseRedirect(cursor), ...parseValues(cursor)]);
    case "eprint":
    case "eprintn":
      return makeNode("print", cursor.next(), parseValues(cursor));
    case "dump":
      return makeNode("dump", cursor.next(), [...parseRedirect(cursor), ...parseValues(cursor)]);
    case "edump":
      return makeNode("dump", cursor.next(), parseValues(cursor));
    case "tee":
      return parseTee(cursor);
    case "emitf":
      return makeNode("emitf", cursor.next(), [
        ...parseRedirect(cursor),
        ...cursor.commaList(parseExpression),
      ]);
    case "emit1":
      return makeNode("emit", cursor.next(), [parseExpression(cursor)]);
    case "emit":
    case "emitp":
      return makeNode("emit", cursor.next(), [
        ...parseRedirect(cursor),
        parseEmitted(cursor),
        ...(cursor.accept(",") ? cursor.commaList(parseExpression) : []),
      ]);
    default:
      return undefined;
  }
}

/** A comma may follow the last. */
function parseValues(cursor: Cursor): Node[] {
  const values: Node[] = [];
  while (!seesEndOfStatement(cursor)) {
    values.push(parseExpression(cursor));
    if (!cursor.accept(",")) break;
  }
  return values;
}

function parseRedirect(cursor: Cursor): Node[] {
  if (!cursor.sees(">", ">>", "|")) return [];
  const token = cursor.next();
  const isStream = token.text !== "|" && cursor.sees("stdout", "stderr");
  const target = isStream ? makeNode("stream", cursor.next()) : parseExpression(cursor);
  if (!seesEndOfStatement(cursor)) cursor.expect(",");
  return [makeNode("redirect", token, [target])];
}

function parseTee(cursor: Cursor): Node {
  const token = cursor.next();
  const redirect = parseRedirect(cursor);
  if (redirect.length === 0) throw cursor.unexpected('">", ">>" or "|"');
  return makeNode("tee", token, [...redirect, makeNode("record", cursor.expect("$*"))]);
}

function parseEmitted(cursor: Cursor): Node {
  if (!cursor.sees("(")) return parseExpression(cursor);
  const token = cursor.next();
  const values = cursor.commaList(parseExpression);
  cursor.expect(")");
  return makeNode("lashed", token, values, "lashed");
}
