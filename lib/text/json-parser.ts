import {
  BACKSLASH,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  CR,
  LF,
  LOWER_E,
  MINUS,
  NINE,
  OPEN_BRACE,
  OPEN_BRACKET,
  PLUS,
  POINT,
  QUOTE,
  SPACE,
  TAB,
  UPPER_E,
  ZERO,
} from "../values/characters.js";
import { excerpt } from "../errors/millrace-error.js";
import { type Inference, inferNumberSlice } from "../values/inference.js";
import { MAX_DEPTH, type Value, type ValueMap } from "../values/value.js";

/** What `peek` gives at the end of the text. */
export const END = -1;

const LITERALS = [true, false, null];
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const CUT_OFF_ESCAPE = /\\(?:u[\da-fA-F]{0,3})?$/y;

/** Text that is not JSON. If `at` is the end of the text, it may only be incomplete. */
export class JsonSyntaxError extends Error {
  constructor(
    message: string,
    readonly at: number,
  ) {
    super(message);
  }
}

export class JsonTooDeep extends JsonSyntaxError {}

/** Walks over JSON text. Unlike `JSON.parse`, it keeps the spelling of numbers and the order of keys. */
export class JsonCursor {
  /** The line ends passed so far. */
  lineEnds = 0;
  /** Whether the last string that was skipped has a backslash in it. */
  hadEscapes = false;

  constructor(
    readonly text: string,
    public at = 0,
    private readonly inference: Inference = inferNumberSlice,
  ) {}

  /** Skips white space, and gives the code of the character after it. */
  peek(): number {
    const { text } = this;
    for (; this.at < text.length; this.at++) {
      const code = text.charCodeAt(this.at);
      if (code > SPACE) return code;
      if (code === CR || (code === LF && text.charCodeAt(this.at - 1) !== CR)) this.lineEnds++;
      else if (code !== SPACE && code !== TAB && code !== LF) return code;
    }
    return END;
  }

  /** Steps into an object or array, and says whether it has a first member. */
  enter(close: number, depth: number): boolean {
    if (depth > MAX_DEPTH) {
      throw new JsonTooDeep(`values are nested more than ${MAX_DEPTH} deep`, this.at);
    }
    this.at++;
    if (this.peek() !== close) return true;
    this.at++;
    return false;
  }

  /** Steps past the comma or the bracket after a member, and says whether another follows. */
  hasMore(close: number): boolean {
    const code = this.peek();
    if (code !== COMMA && code !== close) {
      throw this.expected(`"," or "${String.fromCharCode(close)}"`);
    }
    this.at++;
    return code === COMMA;
  }

  readKey(): string {
    if (this.peek() !== QUOTE) throw this.expected("a name in double quotes");
    return this.readString();
  }

  skipColon(): void {
    if (this.peek() !== COLON) throw this.expected('":"');
    this.at++;
  }

  readValue(depth = 0): Value {
    const code = this.peek();
    if (code === QUOTE) return this.readString();
    if (code === OPEN_BRACE) return this.readObject(depth);
    if (code === OPEN_BRACKET) return this.readArray(depth);
    const start = this.at;
    const literal = this.skipLiteral(code);
    return literal === undefined ? this.inference(this.text, start, this.at) : literal;
  }

  /** Checks a value and steps past it, without building it. */
  skipValue(depth = 0): void {
    const code = this.peek();
    if (code === QUOTE) {
      this.skipString();
    } else if (code === OPEN_BRACE) {
      for (let more = this.enter(CLOSE_BRACE, depth); more; more = this.hasMore(CLOSE_BRACE)) {
        if (this.peek() !== QUOTE) throw this.expected("a name in double quotes");
        this.skipString();
        this.skipColon();
        this.skipValue(depth + 1);
      }
    } else if (code === OPEN_BRACKET) {
      for (let more = this.enter(CLOSE_BRACKET, depth); more; more = this.hasMore(CLOSE_BRACKET)) {
        this.skipValue(depth + 1);
      }
    } else {
      this.skipLiteral(code);
    }
  }

  expected(what: string): JsonSyntaxError {
    const found = this.at < this.text.length ? excerpt(this.text[this.at]) : "the end of the text";
    return new JsonSyntaxError(`expected ${what} but found ${found}`, this.at);
  }

  private readObject(depth: number): ValueMap {
    const map: ValueMap = new Map();
    for (let more = this.enter(CLOSE_BRACE, depth); more; more = this.hasMore(CLOSE_BRACE)) {
      const key = this.readKey();
      this.skipColon();
      map.set(key, this.readValue(depth + 1));
    }
    return map;
  }

  private readArray(depth: number): Value[] {
    const array: Value[] = [];
    for (let more = this.enter(CLOSE_BRACKET, depth); more; more = this.hasMore(CLOSE_BRACKET)) {
      array.push(this.readValue(depth + 1));
    }
    return array;
  }

  private readString(): string {
    const start = this.at;
    this.skipString();
    if (this.hadEscapes) return decodeJsonString(this.text.slice(start, this.at));
    return this.text.slice(start + 1, this.at - 1);
  }

  private skipString(): void {
    const { text } = this;
    this.hadEscapes = false;
    for (let at = this.at + 1; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === QUOTE) {
        this.at = at + 1;
        return;
      }
      if (code === BACKSLASH) at = this.skipEscape(at) - 1;
      else if (code < SPACE) {
        throw new JsonSyntaxError(`a string holds the raw character ${excerpt(text[at])}`, at);
      }
    }
    throw new JsonSyntaxError("a string is never closed", text.length);
  }

  private skipEscape(at: number): number {
    this.hadEscapes = true;
    ESCAPE.lastIndex = CUT_OFF_ESCAPE.lastIndex = at;
    if (ESCAPE.test(this.text)) return ESCAPE.lastIndex;
    if (CUT_OFF_ESCAPE.test(this.text)) return this.text.length;
    throw new JsonSyntaxError(
      `a string holds the unknown escape ${this.text.slice(at, at + 2)}`,
      at,
    );
  }

  /** Steps past a number, or past a word, whose value it gives. */
  private skipLiteral(code: number): boolean | null | undefined {
    if (code === MINUS || (code >= ZERO && code <= NINE)) {
      this.skipNumber();
      return undefined;
    }
    for (const literal of LITERALS) {
      const word = String(literal);
      if (code !== word.charCodeAt(0)) continue;
      for (let index = 0; index < word.length; index++, this.at++) {
        if (this.codeHere() !== word.charCodeAt(index)) throw this.expected(word);
      }
      return literal;
    }
    throw this.expected("a value");
  }

  private skipNumber(): void {
    if (this.codeHere() === MINUS) this.at++;
    if (this.codeHere() === ZERO) this.at++;
    else this.skipDigits();
    if (this.codeHere() === POINT) {
      this.at++;
      this.skipDigits();
    }
    if (this.codeHere() === LOWER_E || this.codeHere() === UPPER_E) {
      this.at++;
      if (this.codeHere() === PLUS || this.codeHere() === MINUS) this.at++;
      this.skipDigits();
    }
  }

  private skipDigits(): void {
    const { text } = this;
    let { at } = this;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code < ZERO || code > NINE) break;
    }
    if (at === this.at) throw this.expected("a digit");
    this.at = at;
  }

  private codeHere(): number {
    return this.at < this.text.length ? this.text.charCodeAt(this.at) : END;
  }
}

/** A surrogate pair, a lone surrogate of the range that stands for raw bytes, or any other escape. */
const SURROGATE_ESCAPES = /\\(?:ud[89ab]..\\ud[c-f]..|(udc[89a-f].)|.)/gi;

/**
 * The text of a checked JSON string with its quotes. U+DC80 to U+DCFF stand for bytes that are not
 * UTF-8, so an escape of one becomes U+FFFD: valid input must not turn into such bytes.
 */
export function decodeJsonString(json: string): string {
  const text = JSON.parse(json) as string;
  if (text.isWellFormed()) return text;
  const mended = json.replace(SURROGATE_ESCAPES, (escape, lone) => (lone ? "\ufffd" : escape));
  return JSON.parse(mended) as string;
}

/** The value of a whole JSON text. Throws a `JsonSyntaxError`. */
export function parseJson(text: string): Value {
  const cursor = new JsonCursor(text);
  const value = cursor.readValue();
  if (cursor.peek() !== END) throw cursor.expected("the end of the text");
  return value;
}
