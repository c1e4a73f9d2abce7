// The columns of a table whose fields are told apart by where they stand.
import * as type from "../../options/option-types.js";
import type { OptionType } from "../../options/options.js";
import { characterCount } from "../../text/text.js";

const ALIGNMENTS = [
  "left-align",
  "left-align-multi-word",
  "right-align",
  "right-align-multi-word",
] as const;

/** The widths of the columns, or how they line up with the names in the header. */
export type FixedWidths = readonly number[] | (typeof ALIGNMENTS)[number];

const widthList = type.listOf(type.positiveInteger);
const alignment = type.choice(ALIGNMENTS);

export const fixedWidths: OptionType<FixedWidths> = {
  placeholder: "layout",
  parse(word) {
    const [, widths] = word.split(/^widths:/) as [string, string?];
    if (widths !== undefined) return widthList.parse(widths);
    if (ALIGNMENTS.some((known) => known === word)) return alignment.parse(word);
    throw type.mustBe(`widths:N,N,... or one of ${ALIGNMENTS.join(", ")}`, word);
  },
  check: (value) => (Array.isArray(value) ? widthList.check(value) : alignment.check(value)),
};

/** The width in characters of each column but the last, which takes the rest of its line. */
export function columnWidths(layout: FixedWidths, header: string): readonly number[] {
  if (typeof layout !== "string") return layout;
  const names = [...header.matchAll(layout.endsWith("multi-word") ? /\S+(?: \S+)*/g : /\S+/g)];
  const cuts = layout.startsWith("left")
    ? names.slice(1).map((name) => name.index)
    : names.slice(0, -1).map((name) => name.index + name[0].length);
  return cuts.map((cut, column) =>
    characterCount(header.slice(column === 0 ? 0 : cuts[column - 1], cut)),
  );
}

/** The position that lies so many characters after `start`, or else `end`. */
export function advance(text: string, start: number, end: number, characters: number): number {
  let at = start;
  for (let passed = 0; passed < characters && at < end; passed++) {
    at += (text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1;
  }
  return at;
}
