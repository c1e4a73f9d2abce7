// V8's engine is far faster than re2js, but it backtracks. This works out, from a pattern alone, how
// much backtracking the worst text of each length could cause, and so up to what length V8 is safe.
import {
  type CharacterTerm,
  type Group,
  nativeSource,
  parseRegex,
  type Repeat,
  type Term,
} from "./syntax.js";

export interface SafeRegex {
  readonly regex: RegExp;
  /** The longest text that it may be run on. */
  readonly maxLength: number;
}

/** A search may take this many steps, a few milliseconds' worth... */
const MAX_STEPS = 2 ** 23;
/** ...or, on a long text, this many for each character. */
const MAX_STEPS_PER_CHARACTER = 2 ** 8;

/**
 * The lengths of text to try, longest first. On a longer text, V8's backtracking stack could
 * overflow.
 */
const LENGTHS = [2 ** 20, 2 ** 14, 2 ** 11, 2 ** 9, 2 ** 7, 2 ** 6, 2 ** 5, 2 ** 4];
const MAX_PATTERN_LENGTH = 1000;

/** The same regex for V8's engine, if the pattern plainly means the same there. */
export function toSafeNativeRegex(source: string, ignoreCase: boolean): SafeRegex | undefined {
  if (source.startsWith("(?i)")) return toSafeNativeRegex(source.slice("(?i)".length), true);
  // With the flag `i`, JavaScript's `\b` also takes U+017F and U+212A for word characters, and
  // RE2's does not.
  if (source.length > MAX_PATTERN_LENGTH || (ignoreCase && source.includes("\\b"))) {
    return undefined;
  }
  const pattern = parseRegex(source);
  if (!pattern || !repeatsAlike(pattern)) return undefined;

  const flags = ignoreCase ? "iu" : "u";
  try {
    const regex = new RegExp(nativeSource(pattern), `g${flags}`);
    const analysis = new Analysis(flags);
    const maxLength = LENGTHS.find(
      (length) =>
        analysis.worstSteps(pattern, length) <=
        Math.max(MAX_STEPS, MAX_STEPS_PER_CHARACTER * length),
    );
    return maxLength === undefined ? undefined : { regex, maxLength };
  } catch (error) {
    // A range such as `z-a`. RE2 has the last word on what is valid.
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

/**
 * Whether both engines treat a term's repetitions alike. They differ if one pass through a repeated
 * group matches nothing, and on what earlier passes have captured.
 */
function repeatsAlike(term: Term): boolean {
  if (term.kind === "group") return term.alternatives.flat().every(repeatsAlike);
  if (term.kind !== "repeat" || term.body.kind !== "group") return true;
  const capturesInside = term.body.alternatives.flat().some(hasCapture);
  return !mayBeEmpty(term.body) && (term.most <= 1 || !capturesInside) && repeatsAlike(term.body);
}

function hasCapture(term: Term): boolean {
  if (term.kind === "repeat") return hasCapture(term.body);
  return term.kind === "group" && (term.captures || term.alternatives.flat().some(hasCapture));
}

function mayBeEmpty(term: Term): boolean {
  if (term.kind === "group") return term.alternatives.some((terms) => terms.every(mayBeEmpty));
  if (term.kind === "repeat") return term.fewest === 0 || mayBeEmpty(term.body);
  return term.kind === "assertion";
}

/** A set of characters has a bit for each of ASCII, and one for all others together. */
const WIDE = 1n << 128n;
const ANY = (WIDE << 1n) - 1n;

/** What is known of the rest of a pattern, from some point in it. */
interface Rest {
  /** The characters that it can start with. At any other it fails at once. */
  readonly first: bigint;
  /** The most steps that it can take before it fails; zero if it cannot fail. */
  readonly steps: number;
  /** The most ways in which it can get through to its end. */
  readonly ways: number;
}

class Analysis {
  private readonly sets = new Map<string, bigint>();
  private length = 0;

  constructor(private readonly flags: string) {}

  worstSteps(pattern: Group, length: number): number {
    this.length = length;
    const isAnchored = pattern.alternatives.every((terms) => {
      const lead = terms.at(0);
      return lead?.kind === "assertion" && lead.source === "^";
    });
    const { steps } = this.before(pattern, { first: ANY, steps: 0, ways: 1 });
    return isAnchored ? steps : steps * length;
  }

  private before(term: Term, rest: Rest): Rest {
    switch (term.kind) {
      case "character":
        return { ...rest, first: this.setOf(term), steps: rest.steps + 1 };
      case "assertion":
        return { ...rest, first: term.source === "$" ? 0n : rest.first, steps: rest.steps + 1 };
      case "group":
        return choiceOf(
          term.alternatives.map((terms) =>
            terms.reduceRight((after, inner) => this.before(inner, after), rest),
          ),
        );
      case "repeat":
        return this.beforeRepeat(term, rest);
    }
  }

  private beforeRepeat({ body, fewest, most }: Repeat, rest: Rest): Rest {
    if (most <= 1) {
      const once = this.before(body, rest);
      return fewest === 1 ? once : choiceOf([once, rest]);
    }
    const own = this.firstOf(body);
    const first = fewest === 0 ? own | rest.first : own;
    const round = this.before(body, { first: own | rest.first, steps: 1, ways: 1 });
    // If each repetition can match in several ways, the work is exponential.
    if (round.ways > 1) return { first, steps: Infinity, ways: Infinity };

    const rounds = Math.min(most, this.length);
    const ends = (own & rest.first) === 0n ? 1 : Math.max(rounds - fewest, 0) + 1;
    // Repetitions that match in only one way read each character once between them, however many
    // there are.
    const scan = Math.min(rounds * round.steps, this.length * sizeOf(body));
    // If the rest of the pattern cannot fail, the engine backtracks only over the required
    // repetitions.
    const isSettled = rest.steps === 0 && body.kind === "character";
    const steps = isSettled ? fewest : scan + ends * rest.steps;
    return { first, steps, ways: ends * rest.ways };
  }

  /** The characters that a term, which cannot be empty, can start with. */
  private firstOf(term: Term): bigint {
    if (term.kind === "character") return this.setOf(term);
    if (term.kind === "repeat") return this.firstOf(term.body);
    if (term.kind === "assertion") return 0n;
    let first = 0n;
    for (const terms of term.alternatives) {
      const required = terms.findIndex((inner) => !mayBeEmpty(inner));
      const leading = required < 0 ? terms : terms.slice(0, required + 1);
      for (const inner of leading) first |= this.firstOf(inner);
    }
    return first;
  }

  private setOf({ source, mayBeWide }: CharacterTerm): bigint {
    let set = this.sets.get(source);
    if (set !== undefined) return set;
    set = mayBeWide ? WIDE : 0n;
    const regex = new RegExp(source, this.flags);
    for (let code = 0; code < 128; code++) {
      if (regex.test(String.fromCharCode(code))) set |= 1n << BigInt(code);
    }
    this.sets.set(source, set);
    return set;
  }
}

/**
 * The cost of alternatives. If they start with different characters, only one gets past its first;
 * otherwise their costs add up.
 */
function choiceOf(options: readonly Rest[]): Rest {
  return options.reduce((a, b) => {
    const areApart = (a.first & b.first) === 0n;
    return {
      first: a.first | b.first,
      steps: areApart ? Math.max(a.steps, b.steps) + 1 : a.steps + b.steps,
      ways: areApart ? Math.max(a.ways, b.ways) : a.ways + b.ways,
    };
  });
}

function sizeOf(term: Term): number {
  if (term.kind === "repeat") return sizeOf(term.body) + 1;
  if (term.kind !== "group") return 1;
  return term.alternatives.flat().reduce((size, inner) => size + sizeOf(inner), 1);
}
