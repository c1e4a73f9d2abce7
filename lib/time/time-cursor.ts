import { isDigit, ZERO } from "../values/characters.js";
import { nanosOf, offsetOf } from "./digits.js";

const OFFSET = /^[-+](?:[01]\d|2[0-3])(?::?[0-5]\d)?/;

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

  /** All the digits that come next, of which there must be one. */
  digits(): string {
    const start = this.at;
    this.number(1, Infinity);
    return this.text.slice(start, this.at);
  }

  /** The digits after a decimal point, as nanoseconds. */
  decimals(): number {
    return nanosOf(this.digits());
  }

  /** A decimal point and its digits as nanoseconds, if they come next. */
  fraction(): number {
    return isDigit(this.text.charCodeAt(this.at + 1)) && this.skip(".") ? this.decimals() : 0;
  }

  /** `Z`, `+05`, `+0530` or `+05:30`, as seconds east of UTC. */
  offset(): number {
    return this.skip("Z") ? 0 : offsetOf(this.match(OFFSET));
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
