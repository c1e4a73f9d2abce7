import { excerpt } from "../../errors/millrace-error.js";
import { KEYWORDS, namesOf } from "../keywords.js";
import { badProgram, type Place, programError, type ProgramText } from "./place.js";

export type TokenKind =
  | "number"
  | "string"
  | "regex"
  | "bytes"
  | "field"
  | "variable"
  | "name"
  | "keyword"
  | "symbol"
  | "end";

export interface Token extends Place {
  readonly kind: TokenKind;
  readonly text: string;
}

const RESERVED = namesOf(KEYWORDS);

const MAX_TOKENS = 250_000;

const BLANK = /\s+|#[^\r\n]*/y;

/** The first pattern that matches wins, so `<<=` must come before `<<`, and that before `<`. */
const PATTERNS: readonly (readonly [TokenKind, RegExp])[] = [
  ["number", /0x[\da-f]+|0b[01]+|0o[0-7]+|(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?/iy],
  ["field", /\$(?:[\w\x80-\uffff]+|\{[^}]*\})/y],
  ["variable", /@(?:[\w\x80-\uffff]+|\{[^}]*\})/y],
  ["name", /[a-zA-Z_]\w*(?![\w\x80-\uffff])/y],
  ["symbol", /%%%panic%%%|[$@][*[]|<=>|!=~|=~|\.[-+*/]/y],
  ["symbol", /(?:\?\?\??|>>>?|<<|\*\*|\/\/|&&|\|\||\^\^|[-+*/%&|^.<>=!])=?|[~?:;,()[\]{}]/y],
];

export function tokenize(source: ProgramText): Token[] {
  const tokens: Token[] = [];
  for (let offset = 0; offset < source.text.length;) {
    const place = { source, offset };
    const blank = matchAt(BLANK, place);
    if (blank === undefined) tokens.push(readQuoted(place) ?? readToken(place, tokens.at(-1)));
    if (tokens.length > MAX_TOKENS) {
      throw programError("LIMIT_EXCEEDED", `the program has more than ${MAX_TOKENS} tokens`, place);
    }
    offset += (blank ?? tokens[tokens.length - 1].text).length;
  }
  return [...tokens, { kind: "end", text: "", source, offset: source.text.trimEnd().length }];
}

function readToken(place: Place, previous: Token | undefined): Token {
  for (const [kind, pattern] of PATTERNS) {
    const text = matchAt(pattern, place);
    if (text === undefined) continue;
    // In `$x.1` the point joins two values, and starts no fraction.
    if (kind === "number" && text.startsWith(".") && endsValue(previous)) continue;
    return tokenAt(place, kind, text);
  }
  // Names with letters outside ASCII are tried last, since compiling this regex would slow down
  // every start.
  const name = matchAt(/[\p{L}_][\p{L}\p{M}\p{N}_]*/uy, place);
  if (name !== undefined) return tokenAt(place, "name", name);

  const rest = place.source.text.slice(place.offset);
  if (/^[$@]\{/.test(rest)) throw badProgram('syntax error: expected "}" to end this name', place);
  const [character] = rest;
  const hint = character === "'" ? "Strings stand in double quotes." : undefined;
  throw badProgram(`syntax error: unexpected character ${excerpt(character)}`, place, hint);
}

function tokenAt({ source, offset }: Place, kind: TokenKind, text: string): Token {
  return { source, offset, text, kind: kind === "name" && RESERVED.has(text) ? "keyword" : kind };
}

function readQuoted(place: Place): Token | undefined {
  const opening = matchAt(/b?"/y, place);
  if (opening === undefined) return undefined;
  const { source, offset } = place;
  let end = offset + opening.length;
  while (end < source.text.length && source.text[end] !== '"') {
    end += source.text[end] === "\\" ? 2 : 1;
  }
  if (end >= source.text.length) {
    throw badProgram("syntax error: expected a closing quote for this string", place);
  }
  const text = source.text.slice(offset, end + 1);
  if (opening !== '"') return { source, offset, kind: "bytes", text };
  return matchAt(/i\b/y, { source, offset: end + 1 })
    ? { source, offset, kind: "regex", text: `${text}i` }
    : { source, offset, kind: "string", text };
}

function matchAt(pattern: RegExp, { source, offset }: Place): string | undefined {
  pattern.lastIndex = offset;
  return pattern.exec(source.text)?.[0];
}

function endsValue(token: Token | undefined): boolean {
  if (!token || token.kind === "keyword" || token.kind === "number") return false;
  return token.kind !== "symbol" || token.text === ")" || token.text === "]";
}
