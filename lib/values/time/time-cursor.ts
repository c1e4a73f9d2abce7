import { ZERO } from "../characters.js";
import { isDigit } from "../is-digit.js";
import { nanosOf } from "./digits.js";

/** Walks over the text of a time. Once something does not fit, `fits` stays false. */
export class TimeCursor {
  fits = true;
  private at = 0;

  constructor(private readonly text: string) {}

  get isAtEnd(): boolean {
    return this.at === this.text.length;
  }

  require(condition: boolean): void {
    this.fits &&= condition;
  }

  /** Passes over this text if it comes next. */
  skip(expected: string): boolean {
    const isNext = this.text.startsWith(expected, this.at);
    if (isNext) this.at += expected.length;
    return isNext;
  }

  /** A number of `fewest` to `most` digits. */
  number(fewest: number, most: number): number {
    const start = this.at;
    let number = 0;
    while (this.at - start < most && isDigit(this.text.charCodeAt(this.at))) {
      number = number * 10 + this.text.charCodeAt(this.at++) - ZERO;
    }
    this.require(this.at - start >= fewest);
    return number;
  }

  /** The digits after a decimal point, as nanoseconds. */
  decimals(): number {
    const start = this.at;
    this.number(1, Infinity);
    return nanosOf(this.text.slice(start, this.at));
  }

  /** A decimal point and its digits as nanoseconds, if they come next. */
  fraction(): number {
    return isDigit(this.text.charCodeAt(this.at + 1)) && this.skip(".") ? this.decimals() : 0;
  }

  /** The index of the word that comes next, in any case. The words are in lower case. */
  oneOf(words: readonly string[]): number {
    const rest = this.text.slice(this.at).toLowerCase();
    const index = words.findIndex((word) => rest.startsWith(word));
    this.require(index >= 0);
    if (index >= 0) this.at += words[index].length;
    return index;
  }

  /** What a regex that starts with `^` matches next. */
  match(pattern: RegExp): string {
    const text = pattern.exec(this.text.slice(this.at))?.[0] ?? "";
    this.require(text !== "");
    this.at += text.length;
    return text;
  }
}
