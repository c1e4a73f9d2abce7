// Where the words of a chain are. Unlike the library's parser, it takes a chain that is half typed.
import type { Span } from "./messages.js";

export interface Word extends Span {
  /** As it was typed, with its quotes. */
  readonly text: string;
}

/** Runs of quoted text, escaped characters and anything but white space. A quote may be open. */
const WORD = /(?:'[^']*'?|"(?:\\.|[^"\\])*"?|\\.?|[^\s'"\\])+/gs;

export function wordsIn(chain: string): Word[] {
  return Array.from(chain.matchAll(WORD), ({ 0: text, index }) => ({
    text,
    from: index,
    to: index + text.length,
  }));
}
