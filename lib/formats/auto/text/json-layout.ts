// What JSON needs in order to be read: where its records are, and whether it has NaN.
import type { Findings } from "../findings.js";

/**
 * A string may end with the text, since the sample can be cut off inside one. Without that, the
 * search would start again at each escaped quote of the string, and take quadratic time.
 */
const TOKEN = /"(?:[^"\\]|\\[^])*(?:"|\\?$)|[[\]{}:]|NaN|Infinity/g;

/** What services call the list of records in a response. */
const LIST_NAME =
  /^(?:data|items|results?|records|rows|features|value|entries|hits|docs|content)$/i;

/**
 * The names that services put beside that list. With any other name, the object is a record itself,
 * and no envelope.
 */
const ENVELOPE_NAME =
  /count|total|page|offset|limit|next|prev|cursor|more|meta|links|status|success|^ok$|errors?$|version|^(?:type|kind|object|schema|columns|fields|message|took|generated|exported|source|_|@|\$)/i;

export function findJsonLayout(text: string, findings: Findings): void {
  const tokens = Array.from(text.matchAll(TOKEN), ([token]) => token);
  if (tokens.includes("NaN") || tokens.includes("Infinity")) {
    findings.choose({ allowNan: true }, "it has NaN or Infinity, which strict JSON lacks");
  }
  const path = pathOfRecords(tokens);
  if (!path) return;
  const jsonPath = path.some((key) => key.includes(".")) ? path : path.join(".");
  findings.choose({ jsonPath }, `the records are at ${path.join(".")}`);
}

/** The path of the one list of objects in a document that is no more than an envelope for it. */
function pathOfRecords(tokens: readonly string[]): string[] | undefined {
  if (tokens[0] !== "{") return undefined;
  const lists: string[][] = [];
  const topNames: string[] = [];
  /** The name within each open object, and nothing for an open array. */
  const open: (string | undefined)[] = [];
  for (const [at, token] of tokens.entries()) {
    if (token === "{" && open.length === 0 && at > 0) return undefined;
    if (token === "[" && tokens[at + 1] === "{" && open.every((name) => name !== undefined)) {
      lists.push([...open]);
    }
    if (token === "{" || token === "[") open.push(undefined);
    else if (token === "}" || token === "]") open.pop();
    else if (token === ":" && open.length > 0) {
      const name = tokens[at - 1].slice(1, -1);
      open[open.length - 1] = name;
      if (open.length === 1) topNames.push(name);
    }
  }
  const named = lists.filter((path) => LIST_NAME.test(path[path.length - 1]));
  const candidates = named.length > 0 ? named : lists;
  if (candidates.length !== 1) return undefined;
  const [path] = candidates;
  const isEnvelope = topNames.every((name) => name === path[0] || ENVELOPE_NAME.test(name));
  return isEnvelope && !path.some((name) => name.includes("\\")) ? path : undefined;
}
