import type * as Re2 from "re2js";
import { excerpt, messageOf, MillraceError } from "../errors/millrace-error.js";
import { require } from "./packages.js";
import { toSafeNativeRegex } from "./regex-safety.js";

export interface Match {
  /** Where the match starts and ends, in UTF-16 units. */
  readonly start: number;
  readonly end: number;
  /** The whole match, then each group; a group that took no part is empty. */
  readonly groups: readonly string[];
}

/** A regex on whichever engine runs it safely. */
export abstract class Regex {
  abstract test(text: string): boolean;

  /** The first match at or after a position. */
  abstract match(text: string, from?: number): Match | undefined;

  *matches(text: string): Generator<Match> {
    let previousEnd = -1;
    for (let from = 0; from <= text.length;) {
      const match = this.match(text, from);
      if (!match) return;
      const isEmpty = match.start === match.end;
      // As in RE2, an empty match that touches the match before it does not count.
      if (!isEmpty || match.start !== previousEnd) yield match;
      previousEnd = match.end;
      const characterLength = (text.codePointAt(match.end) ?? 0) > 0xffff ? 2 : 1;
      from = isEmpty ? match.end + characterLength : match.end;
    }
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
    for (const { start, end, groups } of this.matches(text)) {
      result += text.slice(copied, start) + fillCaptures(replacement, groups);
      copied = end;
    }
    return result + text.slice(copied);
  }
}

export function fillCaptures(template: string, groups: readonly string[]): string {
  if (!template.includes("\\")) return template;
  return template.replace(/\\(\d)/g, (_, digit: string) => groups.at(Number(digit)) ?? "");
}

/**
 * Compiles a pattern in RE2's syntax, or in Miller's spellings `"pattern"` and `"pattern"i`.
 * A `RegExp` is the program's own, and runs as JavaScript runs it.
 */
export function compileRegex(pattern: string | RegExp, ignoreCase = false): Regex {
  if (pattern instanceof RegExp) {
    const flags =
      pattern.flags.replace(/[giy]/g, "") + (ignoreCase || pattern.ignoreCase ? "i" : "");
    return new NativeRegex(new RegExp(pattern.source, `${flags}g`));
  }
  const quoted = /^"(.*)"(i?)$/s.exec(pattern);
  const source = quoted ? quoted[1] : pattern;
  const folded = ignoreCase || quoted?.[2] === "i";
  const native = toSafeNativeRegex(source, folded);
  return native ? new NativeRegex(native) : new LinearRegex(source, folded);
}

class NativeRegex extends Regex {
  constructor(private readonly regex: RegExp) {
    super();
  }

  test(text: string): boolean {
    this.regex.lastIndex = 0;
    return this.regex.test(text);
  }

  match(text: string, from = 0): Match | undefined {
    this.regex.lastIndex = from;
    const found = this.regex.exec(text);
    if (!found) return undefined;
    const groups = found.map((group: string | undefined) => group ?? "");
    return { start: found.index, end: this.regex.lastIndex, groups };
  }
}

class LinearRegex extends Regex {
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
    const matcher = this.regex.matcher(text);
    if (!matcher.find(from)) return undefined;
    const groups = Array.from(
      { length: matcher.groupCount() + 1 },
      (_, n) => matcher.group(n) ?? "",
    );
    return { start: matcher.start(), end: matcher.end(), groups };
  }
}
