import type * as Re2 from "re2js";
import { excerpt, messageOf, MillraceError } from "../../errors/millrace-error.js";
import { ZERO } from "../../values/characters.js";
import { require } from "../../packages.js";
import { type SafeRegex, toSafeNativeRegex } from "./safety.js";

export interface Match {
  /** Where the match starts and ends, in UTF-16 units. */
  readonly start: number;
  readonly end: number;
  /** The whole match, then each group; a group that took no part is empty. */
  readonly groups: readonly string[];
}

/** Where a group starts and ends, in UTF-16 units; nothing if it took no part. */
export type Span = readonly [start: number, end: number] | undefined;

/**
 * A compiled regex. It runs on V8's engine where that cannot backtrack for long, and on re2js
 * otherwise.
 */
export abstract class Regex {
  abstract test(text: string): boolean;

  /** The first match at or after a position. */
  abstract match(text: string, from?: number): Match | undefined;

  /** Where the first match lies, and then each of its groups. */
  abstract spans(text: string): Span[] | undefined;

  *matches(text: string): Generator<Match> {
    for (let match = this.match(text); match; match = this.matchAfter(text, match)) yield match;
  }

  /** Replaces the first match; `\0` to `\9` in the replacement stand for its groups. */
  replace(text: string, replacement: string): string {
    const match = this.match(text);
    if (!match) return text;
    return (
      text.slice(0, match.start) + fillCaptures(replacement, match.groups) + text.slice(match.end)
    );
  }

  replaceAll(text: string, replacement: string): string {
    let result = "";
    let copied = 0;
    for (let match = this.match(text); match; match = this.matchAfter(text, match)) {
      result += text.slice(copied, match.start) + fillCaptures(replacement, match.groups);
      copied = match.end;
    }
    return result + text.slice(copied);
  }

  /** As in RE2, an empty match that touches the match before it does not count. */
  private matchAfter(text: string, { start, end }: Match): Match | undefined {
    if (end >= text.length) return undefined;
    if (start < end) {
      const next = this.match(text, end);
      if (next?.end !== end) return next;
    }
    return this.match(text, end + ((text.codePointAt(end) ?? 0) > 0xffff ? 2 : 1));
  }
}

/** Puts groups in the place of `\0` to `\9`. */
export function fillCaptures(template: string, groups: readonly string[]): string {
  let filled = "";
  let copied = 0;
  for (let at = template.indexOf("\\"); at >= 0; at = template.indexOf("\\", at + 1)) {
    const digit = template.charCodeAt(at + 1) - ZERO;
    if (!(digit >= 0 && digit <= 9)) continue;
    filled += template.slice(copied, at) + (groups.at(digit) ?? "");
    copied = at + 2;
  }
  return filled + template.slice(copied);
}

/**
 * Compiles a pattern in RE2's syntax, or in Miller's spellings `"pattern"` and `/pattern/`, after
 * which an `i` ignores case.
 * A `RegExp` is the program's own, and runs as JavaScript runs it.
 */
export function compileRegex(pattern: string | RegExp, ignoreCase = false): Regex {
  if (pattern instanceof RegExp) {
    const flags =
      pattern.flags.replace(/[dgiy]/g, "") + (ignoreCase || pattern.ignoreCase ? "i" : "");
    return new NativeRegex(new RegExp(pattern.source, `${flags}g`));
  }
  const slashed = /^\/(.*)\/(i?)$/s.exec(pattern);
  return compileQuotedRegex(slashed ? `"${slashed[1]}"${slashed[2]}` : pattern, ignoreCase);
}

/** For the expression language, where slashes are plain text, as in `sub($path, "/tmp/", "")`. */
export function compileQuotedRegex(pattern: string, ignoreCase = false): Regex {
  const quoted = /^"(.*)"(i?)$/s.exec(pattern);
  const source = quoted ? quoted[1] : pattern;
  const folded = ignoreCase || quoted?.[2] === "i";
  const linear = (): Regex => new LinearRegex(source, folded);
  const safe = toSafeNativeRegex(source, folded);
  return safe ? new GuardedRegex(safe, linear) : linear();
}

class NativeRegex extends Regex {
  private withIndices: RegExp | undefined = undefined;

  constructor(private readonly regex: RegExp) {
    super();
  }

  test(text: string): boolean {
    this.regex.lastIndex = 0;
    return this.regex.test(text);
  }

  match(text: string, from = 0): Match | undefined {
    this.regex.lastIndex = from;
    const groups = this.regex.exec(text);
    if (!groups) return undefined;
    for (let n = 1; n < groups.length; n++) groups[n] ||= "";
    return { start: groups.index, end: this.regex.lastIndex, groups };
  }

  spans(text: string): Span[] | undefined {
    this.withIndices ??= new RegExp(this.regex, this.regex.flags.replace("g", "d"));
    return this.withIndices.exec(text)?.indices?.slice();
  }
}

/** Runs on V8's engine up to the length of text that is safe there, and on re2js past it. */
class GuardedRegex extends Regex {
  private readonly native: Regex;
  private readonly maxLength: number;
  private linear: Regex | undefined = undefined;

  constructor(
    { regex, maxLength }: SafeRegex,
    private readonly compileLinear: () => Regex,
  ) {
    super();
    this.native = new NativeRegex(regex);
    this.maxLength = maxLength;
  }

  test(text: string): boolean {
    return this.engineFor(text).test(text);
  }

  match(text: string, from = 0): Match | undefined {
    return this.engineFor(text).match(text, from);
  }

  spans(text: string): Span[] | undefined {
    return this.engineFor(text).spans(text);
  }

  private engineFor(text: string): Regex {
    return text.length <= this.maxLength ? this.native : (this.linear ??= this.compileLinear());
  }
}

export class LinearRegex extends Regex {
  private readonly regex: Re2.RE2JS;

  constructor(source: string, ignoreCase: boolean) {
    super();
    const { RE2JS } = require("re2js") as typeof Re2;
    try {
      this.regex = RE2JS.compile(source, ignoreCase ? RE2JS.CASE_INSENSITIVE : 0);
    } catch (cause) {
      const reason = `${excerpt(source)} is not a valid regex: ${messageOf(cause)}`;
      throw new MillraceError("BAD_VALUE", reason, { text: source, cause });
    }
  }

  test(text: string): boolean {
    return this.regex.test(text);
  }

  match(text: string, from = 0): Match | undefined {
    const spans = this.spans(text, from);
    if (!spans?.[0]) return undefined;
    const [start, end] = spans[0];
    return { start, end, groups: spans.map((span) => (span ? text.slice(...span) : "")) };
  }

  spans(text: string, from = 0): Span[] | undefined {
    const matcher = this.regex.matcher(text);
    if (!matcher.find(from)) return undefined;
    const spans: Span[] = [];
    for (let n = 0; n <= matcher.groupCount(); n++) {
      spans.push(matcher.start(n) < 0 ? undefined : [matcher.start(n), matcher.end(n)]);
    }
    return spans;
  }
}
