import { excerpt, type MillraceError } from "../../errors/millrace-error.js";
import { type Token, tokenize } from "./lexer.js";
import { badProgram, type ProgramText } from "./place.js";
import { tooDeep } from "./tree.js";

/**
 * The deepest nesting. It is well above what people write, and low enough that neither this parser
 * nor V8's overflows its stack.
 */
const MAX_NESTING = 250;

/** The parser's position in the tokens. */
export class Cursor {
  private readonly tokens: Token[];
  private position = 0;
  private depth = 0;

  constructor(source: ProgramText) {
    this.tokens = tokenize(source);
  }

  peek(ahead = 0): Token {
    return this.tokens.at(this.position + ahead) ?? this.tokens[this.tokens.length - 1];
  }

  next(): Token {
    const token = this.peek();
    this.position++;
    return token;
  }

  sees(...texts: string[]): boolean {
    return texts.includes(this.peek().text);
  }

  /** Takes the next token if it is this one. */
  accept(text: string): boolean {
    if (!this.sees(text)) return false;
    this.position++;
    return true;
  }

  expect(text: string): Token {
    if (!this.sees(text)) throw this.unexpected(`"${text}"`);
    return this.next();
  }

  expectName(expected: string): Token {
    if (this.peek().kind !== "name") throw this.unexpected(expected);
    return this.next();
  }

  unexpected(expected: string, hint?: string): MillraceError {
    const token = this.peek();
    const reason = `syntax error: expected ${expected}, but found ${describe(token)}`;
    return badProgram(reason, token, hint);
  }

  /** Items with commas between them. */
  commaList<Item>(parseItem: (cursor: Cursor) => Item): Item[] {
    const items = [parseItem(this)];
    while (this.accept(",")) items.push(parseItem(this));
    return items;
  }

  /** Items up to and including a closing symbol. A comma may follow the last. */
  listUntil<Item>(closing: string, parseItem: (cursor: Cursor) => Item): Item[] {
    const items: Item[] = [];
    while (!this.accept(closing)) {
      items.push(parseItem(this));
      if (!this.accept(",") && !this.sees(closing)) throw this.unexpected(`"," or "${closing}"`);
    }
    return items;
  }

  /** Every recursion of the parser goes through here, which bounds it. */
  nested<Result>(parse: () => Result): Result {
    if (++this.depth > MAX_NESTING) throw tooDeep(this.peek(), MAX_NESTING);
    const result = parse();
    this.depth--;
    return result;
  }
}

function describe({ kind, text }: Token): string {
  if (kind === "end") return "the end of the program";
  if (kind === "string") return `the string ${excerpt(text.slice(1, -1))}`;
  return kind === "keyword" ? `the keyword ${excerpt(text)}` : excerpt(text);
}
