export const NO_SPECIAL_FLOATS =
  "JSON has no NaN and no Infinity. To read them all the same, use --allow-nan (allowNan), or --auto (auto).";

/** What often stands where text stops being JSON, and the remedy. */
const HINTS: [start: string, hint: string][] = [
  [
    "#",
    "To skip comments that start a line, use --skip-comments (skipComments), or --auto (auto).",
  ],
  [
    "//",
    "To skip comments that start a line, use --skip-comments-with // (skipComments), or --auto (auto).",
  ],
  [
    "```",
    "To skip the fences of a Markdown block, use --skip-comments-with '```' (skipComments), or --auto (auto).",
  ],
  ["NaN", NO_SPECIAL_FLOATS],
  ["Infinity", NO_SPECIAL_FLOATS],
  ["'", "JSON puts names and strings in double quotes."],
];

export function hintForJson(
  text: string,
  faultAt: number,
  followsComma: boolean,
): string | undefined {
  const rest = text.slice(faultAt);
  if (followsComma && /^[\]}]/.test(rest)) return "JSON allows no comma before a closing bracket.";
  return HINTS.find(([start]) => rest.startsWith(start))?.[1];
}
