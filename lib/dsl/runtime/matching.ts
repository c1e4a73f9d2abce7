// The operators `=~` and `!=~`, and the captures that they leave for later strings.
import { memoize } from "../../text/memoize.js";
import { compileQuotedRegex, fillCaptures } from "../../text/regex/regex.js";
import { stringOf } from "../../text/text-edits.js";
import { ErrorValue, isCollection, unusable, type Value } from "../../values/value.js";

/**
 * The groups of the last match. The list is empty after a match that failed, and undefined before
 * any.
 */
export interface Captures {
  groups: readonly string[] | undefined;
}

const NO_GROUPS: readonly string[] = [];

/** One `=~` or `!=~` in a program. */
export class Matcher {
  readonly compile = memoize(compileQuotedRegex);

  private readonly onMatch: boolean;

  constructor(
    private readonly operator: string,
    private readonly show: (value: Value) => string,
  ) {
    this.onMatch = operator === "=~";
  }

  /**
   * `captures` is left out if no string in the program uses `\1` or the like, which saves cutting
   * out the groups.
   */
  match(subject: Value, pattern: Value, captures: Captures | undefined): Value {
    if (captures) captures.groups = undefined;
    if (subject === undefined || subject instanceof ErrorValue) return subject;
    if (pattern === undefined || pattern === null) return pattern;
    const source = stringOf(pattern);
    if (source === undefined) return unusable(this.operator, subject, pattern);
    if (isCollection(subject)) return !this.onMatch;
    const text = typeof subject === "string" ? subject : this.show(subject);
    if (!captures) return this.compile(source).test(text) === this.onMatch;
    const match = this.compile(source).match(text);
    captures.groups = match?.groups ?? NO_GROUPS;
    return (match !== undefined) === this.onMatch;
  }
}

export function mentionsCapture(text: string): boolean {
  return /\\\d/.test(text);
}

export function withCaptures(template: string, { groups }: Captures): Value {
  return groups ? fillCaptures(template, groups) : template;
}
