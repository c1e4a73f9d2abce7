// Parses the part of RE2's syntax that can be said in JavaScript's with just the same meaning.

export type Term = CharacterTerm | Assertion | Group | Repeat;

/** One character out of a set. */
export interface CharacterTerm {
  readonly kind: "character";
  readonly source: string;
  /** False only if it matches nothing but ASCII. */
  readonly mayBeWide: boolean;
}

export interface Assertion {
  readonly kind: "assertion";
  readonly source: "^" | "$" | "\\b";
}

export interface Group {
  readonly kind: "group";
  readonly captures: boolean;
  readonly alternatives: readonly (readonly Term[])[];
}

export interface Repeat {
  readonly kind: "repeat";
  readonly body: CharacterTerm | Group;
  readonly fewest: number;
  readonly most: number;
  readonly isLazy: boolean;
}

/** RE2 refuses larger counts, also as the product of nested ones. */
const MAX_COUNT = 1000;

const SPACES = "\\t\\n\\f\\r ";
const PERL_CLASSES: Partial<Record<string, string>> = { "\\d": "0-9", "\\w": "\\w", "\\s": SPACES };
const POSIX_CLASSES = new Map(
  Object.entries({
    "[:alnum:]": "0-9A-Za-z",
    "[:alpha:]": "A-Za-z",
    "[:blank:]": "\\t ",
    "[:digit:]": "0-9",
    "[:lower:]": "a-z",
    "[:punct:]": "!-\\/:-@\\[-`{-~",
    "[:space:]": "\\t-\\r ",
    "[:upper:]": "A-Z",
    "[:xdigit:]": "0-9A-Fa-f",
  }),
);

const LITERAL = /\\x[\da-fA-F]{2}|\\[tnrfv]|\\[ -/:-@[-`{-~]|[^\\\ud800-\udfff]/uy;
const QUANTIFIER = /[*+?]|\{(?:0|[1-9]\d*)(?:,(?:0|[1-9]\d*)?)?\}/y;

class Unsupported extends Error {}

/** The pattern as a group, or nothing if it goes beyond that part or is not valid. */
export function parseRegex(pattern: string): Group | undefined {
  try {
    return new Parser(pattern).parse();
  } catch (error) {
    if (error instanceof Unsupported) return undefined;
    throw error;
  }
}

/** A term in JavaScript's syntax, for the flag `u`. */
export function nativeSource(term: Term): string {
  if (term.kind === "group") {
    const alternatives = term.alternatives.map((terms) => terms.map(nativeSource).join(""));
    return `(${term.captures ? "" : "?:"}${alternatives.join("|")})`;
  }
  if (term.kind !== "repeat") return term.source;
  const most = term.most === Infinity ? "" : term.most;
  return `${nativeSource(term.body)}{${term.fewest},${most}}${term.isLazy ? "?" : ""}`;
}

class Parser {
  private at = 0;

  constructor(private readonly pattern: string) {}

  parse(): Group {
    const group = this.group(false);
    if (this.at < this.pattern.length || nestedCount(group) > MAX_COUNT) throw new Unsupported();
    return group;
  }

  private group(captures: boolean): Group {
    const alternatives: Term[][] = [];
    do {
      const terms: Term[] = [];
      while (!this.sees(/[|)]|$/y)) terms.push(this.term());
      alternatives.push(terms);
    } while (this.take(/\|/y));
    return { kind: "group", captures, alternatives };
  }

  private term(): Term {
    if (this.take(/\^|\\A/y)) return { kind: "assertion", source: "^" };
    if (this.take(/\$|\\z/y)) return { kind: "assertion", source: "$" };
    if (this.take(/\\b/y)) return { kind: "assertion", source: "\\b" };

    const body = this.atom();
    const quantifier = this.take(QUANTIFIER);
    if (quantifier === undefined) return body;
    const [fewest, most] = boundsOf(quantifier);
    if (fewest > most) throw new Unsupported();
    return { kind: "repeat", body, fewest, most, isLazy: this.take(/\?/y) !== undefined };
  }

  private atom(): CharacterTerm | Group {
    const opening = this.take(/\((?:\?:)?/y);
    if (opening !== undefined) {
      const group = this.group(opening === "(");
      this.expect(/\)/y);
      return group;
    }
    if (this.sees(QUANTIFIER)) throw new Unsupported();
    if (this.take(/\./y)) return characterOf("\\n", true);
    if (this.take(/\[/y)) return this.characterClass();
    const named = this.take(/\\[dws]/iy);
    if (named === undefined) return characterOf(this.literal(), false);
    return characterOf(PERL_CLASSES[named.toLowerCase()] ?? "", !(named in PERL_CLASSES));
  }

  private characterClass(): CharacterTerm {
    const isNegated = this.take(/\^/y) !== undefined;
    let members = "";
    do members += this.classMember();
    while (!this.take(/\]/y));
    return characterOf(members, isNegated);
  }

  private classMember(): string {
    const named = this.take(/\\[dws]|\[:.*?:\]/sy);
    if (named !== undefined) {
      const members = PERL_CLASSES[named] ?? POSIX_CLASSES.get(named);
      if (members === undefined || this.sees(/-[^\]]/y)) throw new Unsupported();
      return members;
    }
    const low = this.literal();
    if (!this.take(/-(?!\])/y)) return low;
    const range = `${low}-${this.literal()}`;
    if (this.sees(/-[^\]]/y)) throw new Unsupported();
    return range;
  }

  /** One character, written so that it is special nowhere. */
  private literal(): string {
    const text = this.expect(LITERAL);
    if (/^\\[a-z]/.test(text)) return text;
    const character = text.startsWith("\\") ? text[1] : text;
    return character < "\x80" ? `\\u{${character.charCodeAt(0).toString(16)}}` : character;
  }

  private sees(token: RegExp): boolean {
    token.lastIndex = this.at;
    return token.test(this.pattern);
  }

  private take(token: RegExp): string | undefined {
    if (!this.sees(token)) return undefined;
    const text = this.pattern.slice(this.at, token.lastIndex);
    this.at += text.length;
    return text;
  }

  private expect(token: RegExp): string {
    const text = this.take(token);
    if (text === undefined) throw new Unsupported();
    return text;
  }
}

function characterOf(members: string, isNegated: boolean): CharacterTerm {
  const mayBeWide = isNegated || /[^ -~]|\\x[89a-f]/i.test(members);
  return { kind: "character", source: `[${isNegated ? "^" : ""}${members}]`, mayBeWide };
}

function boundsOf(quantifier: string): [number, number] {
  if (quantifier === "?") return [0, 1];
  if (quantifier === "*") return [0, Infinity];
  if (quantifier === "+") return [1, Infinity];
  const [fewest, most = fewest] = quantifier.slice(1, -1).split(",");
  return [Number(fewest), most === "" ? Infinity : Number(most)];
}

function nestedCount(term: Term): number {
  if (term.kind === "group") return Math.max(1, ...term.alternatives.flat().map(nestedCount));
  if (term.kind !== "repeat") return 1;
  return Math.max(1, term.most === Infinity ? term.fewest : term.most) * nestedCount(term.body);
}
