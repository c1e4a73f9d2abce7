// Cutting a line at separators that may be repeated, or given as a regex.
import { type Dialect, dialectOf, type TextChunk } from "../../../records/text-chunk.js";
import * as type from "../../../options/option-types.js";
import type { OptionTable } from "../../../options/options.js";
import type { Regex } from "../../../text/regex/regex.js";
import { isBlankAt, skipBlanks } from "./blanks.js";

/** The names that stand for regexes on the command line. */
export const REGEX_ALIASES: ReadonlyMap<string, string> = new Map([
  ["spaces", "( )+"],
  ["tabs", "(\\t)+"],
  ["whitespace", "([ \\t])+"],
]);

const separatorRegex = {
  ...type.regex,
  parse: (word: string): string | RegExp => REGEX_ALIASES.get(word) ?? word,
};

export const splitOptions = {
  separatorRegex: {
    type: separatorRegex,
    flag: "--ifs-regex",
    help: "A regex for what stands between fields, in place of the separator. The command line also takes `spaces`, `tabs` and `whitespace`.",
  },
  repeatSeparator: {
    type: type.toggle,
    flag: "--repifs",
    help: "Takes a run of separators as one, and ignores those at either end of a line.",
  },
} satisfies OptionTable;

export const pairSeparator = {
  type: type.separator,
  default: "=",
  help: "What stands between a name and its value.",
};

export const pairSeparatorRegex = {
  type: separatorRegex,
  flag: "--ips-regex",
  help: "A regex for what stands between a name and its value, in place of the pair separator.",
};

export interface Separators {
  /** The position just after the separator that was found last. It is past `end` if none was. */
  readonly after: number;
  /** The position of the first separator that lies within `from` to `end`, or else `end`. */
  find(text: string, from: number, end: number): number;
}

/** Separators that match the regex if there is one, else the text, else any run of spaces and tabs. */
export function separatorsOf(separator: string | undefined, regex?: Regex): Separators {
  if (regex) return new RegexSeparators(regex);
  return separator === undefined ? new BlankSeparators() : new TextSeparators(separator);
}

/**
 * Finds a separator from left to right. It remembers a hit beyond the current line, so that a
 * separator which most lines lack is not searched for through the whole chunk again and again.
 */
export class SeparatorFinder {
  private text = "";
  private from = 0;
  private hit = -1;

  constructor(readonly separator: string) {}

  /** The position of the first separator that lies within `from` to `end`, or else `end`. */
  find(text: string, from: number, end: number): number {
    if (from > this.hit || from < this.from || text !== this.text) {
      const at = text.indexOf(this.separator, from);
      this.text = text;
      this.from = from;
      this.hit = at < 0 ? text.length : at;
    }
    return this.hit + this.separator.length <= end ? this.hit : end;
  }
}

class TextSeparators implements Separators {
  after = 0;
  private readonly finder: SeparatorFinder;

  constructor(separator: string) {
    this.finder = new SeparatorFinder(separator);
  }

  find(text: string, from: number, end: number): number {
    const at = this.finder.find(text, from, end);
    this.after = at + this.finder.separator.length;
    return at;
  }
}

class BlankSeparators implements Separators {
  after = 0;

  find(text: string, from: number, end: number): number {
    let at = from;
    while (at < end && !isBlankAt(text, at)) at++;
    this.after = skipBlanks(text, at + 1, end);
    return at;
  }
}

class RegexSeparators implements Separators {
  after = 0;

  constructor(private readonly regex: Regex) {}

  find(text: string, from: number, end: number): number {
    const rest = text.slice(from, end);
    let match = this.regex.match(rest);
    // An empty match separates nothing.
    while (match && match.start === match.end) {
      const next = match.end + ((rest.codePointAt(match.end) ?? 0) > 0xffff ? 2 : 1);
      match = next < rest.length ? this.regex.match(rest, next) : undefined;
    }
    this.after = match ? from + match.end : end + 1;
    return match ? from + match.start : end;
  }
}

export interface SplitOptions {
  readonly separator?: string | undefined;
  readonly separatorRegex?: Regex | undefined;
  readonly repeatSeparator: boolean;
}

/** Cuts lines that have no quotes or escapes into fields. */
export class FieldSplitter {
  /** See `TextChunk`. Only single, fixed separators are the same when written again. */
  readonly dialect: Dialect | undefined;
  private readonly separators: Separators;
  private readonly keepsEmpty: boolean;

  constructor({ separator, separatorRegex, repeatSeparator }: SplitOptions) {
    this.separators = separatorsOf(separator, separatorRegex);
    this.keepsEmpty = !repeatSeparator;
    const isFixed = separator !== undefined && !separatorRegex && !repeatSeparator;
    this.dialect = isFixed ? dialectOf("plain", separator) : undefined;
  }

  addFields(chunk: TextChunk, start: number, end: number): void {
    const { separators, keepsEmpty } = this;
    for (let at = start; at <= end; at = separators.after) {
      const fieldEnd = separators.find(chunk.text, at, end);
      if (fieldEnd > at || keepsEmpty) chunk.addField(at, fieldEnd);
    }
  }
}
