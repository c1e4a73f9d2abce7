/** What text that is not JSON often is: a pattern for where the fault is, and the remedy. */
const HINTS: [at: RegExp, hint: string][] = [
  [/#/y, "To skip comments, use --skip-comments (skipComments)."],
  [/\/\//y, "To skip comments that start a line, use --skip-comments-with // (skipComments)."],
  [/```/y, "To skip the fences of a Markdown block, use --skip-comments-with '```' (skipComments)."],
  [/NaN|Infinity/y, "JSON has no NaN and no Infinity; have them written as null or as strings."],
  [/(?<=,\s{0,200})[\]}]/y, "JSON allows no comma before a closing bracket."],
  [/'/y, "JSON puts names and strings in double quotes."],
];

export function hintForJson(text: string, faultAt: number): string | undefined {
  const found = HINTS.find(([pattern]) => {
    const here = new RegExp(pattern);
    here.lastIndex = faultAt;
    return here.test(text);
  });
  return found?.[1];
}
