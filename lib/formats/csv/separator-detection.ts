// Telling the separator of a CSV file from its first two lines, so that no record is delayed.
import { CR, LF } from "../../values/characters.js";
import { SEPARATOR_NAMES } from "../core/reading/format-signs.js";

const CANDIDATES = [...SEPARATOR_NAMES.keys()];

/** The line with which a spreadsheet is told the separator. */
const SEPARATOR_LINE = /^(?:sep=(.)|"sep=(.)")$/is;

export interface Sample {
  readonly text: string;
  readonly isLast: boolean;
  readonly commentPrefix: string | undefined;
  readonly quote: number;
}

interface Line {
  /** How often it holds each of the candidates, outside quotes. */
  readonly counts: number[];
  readonly end: number;
}

export function declaredSeparator(line: string): string | undefined {
  const match = SEPARATOR_LINE.exec(line);
  return match?.at(1) ?? match?.at(2);
}

/** The separator of the table whose first line is at `start`, or nothing if more text is needed. */
export function detectSeparator(
  sample: Sample,
  start: number,
  hasHeader: boolean,
): string | undefined {
  const first = countIn(sample, start);
  if (!first) return undefined;
  const [commas] = first.counts;
  const rivals = CANDIDATES.map((_, index) => index)
    .filter((index) => first.counts[index] > commas)
    .sort((a, b) => first.counts[b] - first.counts[a]);
  if (rivals.length === 0) return ",";
  if (!hasHeader) {
    // This line is a record, which must not wait for the next. Prose has a space after a `;`.
    const rival = CANDIDATES[rivals[0]];
    const isProse = sample.text.slice(start, first.end).includes(`${rival} `);
    return commas > 0 || isProse ? "," : rival;
  }

  const second = nextLine(sample, first.end);
  if (!second) return undefined;
  if (commas > 0 && second.counts[0] === commas) return ",";
  const fitting = rivals.find((index) => second.counts[index] === first.counts[index]);
  // A first record of another length is then reported as bad, and not misread.
  const present = commas > 0 ? undefined : rivals.find((index) => second.counts[index] > 0);
  return CANDIDATES[fitting ?? present ?? 0];
}

/** The next line that is neither blank nor a comment. */
function nextLine(sample: Sample, from: number): Line | undefined {
  const { text, commentPrefix } = sample;
  const filledLines = /^.*?\S.*$/gm;
  filledLines.lastIndex = from;
  for (let match; (match = filledLines.exec(text));) {
    const isComment = commentPrefix !== undefined && match[0].startsWith(commentPrefix);
    if (!isComment) return countIn(sample, match.index);
  }
  return countIn(sample, text.length);
}

function countIn({ text, isLast, quote }: Sample, start: number): Line | undefined {
  const counts = CANDIDATES.map(() => 0);
  let mayOpen = true;
  let isQuoted = false;
  for (let at = start; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (isQuoted) isQuoted = code !== quote;
    else if (code === LF || code === CR) return { counts, end: at };
    else if (code === quote && mayOpen) isQuoted = true;
    else {
      const index = CANDIDATES.indexOf(text[at]);
      if (index >= 0) counts[index]++;
      mayOpen = index >= 0 || (mayOpen && text[at] === " ");
    }
  }
  return isLast ? { counts, end: text.length } : undefined;
}
