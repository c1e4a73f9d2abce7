// The operator `=~`, and the captures that it leaves for later strings.
import { compileRegex, fillCaptures, type Regex } from "../../values/regex.js";
import { textOf } from "../../values/text.js";
import { ErrorValue, isCollection, unusable, type Value } from "../../values/value.js";

/** The groups of the last match: none after one that failed, and nothing before the first. */
export interface Captures {
  groups: readonly string[] | undefined;
}

const NO_GROUPS: readonly string[] = [];

/** One `=~` in a program. It keeps the last regex that it compiled. */
export class Matcher {
  private pattern = "";
  private regex: Regex | undefined = undefined;

  /** Without `captures` no string could use the groups, so they are not cut out. */
  match(subject: Value, pattern: Value, captures: Captures | undefined): Value {
    if (captures) captures.groups = undefined;
    if (subject === undefined || pattern === undefined || pattern === null) return undefined;
    if (subject instanceof ErrorValue) return subject;
    if (typeof pattern !== "string") return unusable("=~", subject, pattern);
    if (isCollection(subject)) return false;
    const regex = this.prepare(pattern);
    if (!captures) return regex.test(textOf(subject));
    const match = regex.match(textOf(subject));
    captures.groups = match?.groups ?? NO_GROUPS;
    return match !== undefined;
  }

  prepare(pattern: string): Regex {
    if (this.regex === undefined || pattern !== this.pattern) {
      this.regex = compileRegex(pattern);
      this.pattern = pattern;
    }
    return this.regex;
  }
}

export function mentionsCapture(text: string): boolean {
  return /\\\d/.test(text);
}

export function withCaptures(template: string, { groups }: Captures): Value {
  return groups ? fillCaptures(template, groups) : template;
}
