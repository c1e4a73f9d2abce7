// The help for the verb or the function at the cursor.
import type { Catalog, Entry, FlagHelp } from "../../messages.js";
import { element } from "../dom.js";
import { cursorAt } from "./cursor.js";

const INTRODUCTION =
  "A chain is verbs joined by “then”. Start typing one, or press Ctrl-Space to see them all.";

export function helpAt(chain: string, position: number, catalog: Catalog): Node[] {
  const { verb, isInProgram } = cursorAt(chain, position, catalog);
  const before = /[$@]?[\w-]*$/.exec(chain.slice(0, position).slice(-80))?.[0] ?? "";
  const after = /^[\w-]*/.exec(chain.slice(position))?.[0] ?? "";
  const isAtCursor = ({ name }: Entry): boolean => name === before + after;

  const inLanguage = isInProgram && [...catalog.functions, ...catalog.keywords].find(isAtCursor);
  if (inLanguage) return describe(inLanguage);
  const shown = verb ?? catalog.verbs.find(isAtCursor);
  if (!shown) return [element("p", "", INTRODUCTION)];
  return [...describe(shown), element("dl", "", ...shown.flags.flatMap(describeFlag))];
}

function describe({ name, help, example }: Entry): Node[] {
  const summary = element("p", "", element("code", "tok-typeName", name), " ", ...withCode(help));
  if (example === undefined) return [summary];
  return [summary, element("p", "tok-meta", "Example: ", element("code", "", example))];
}

function describeFlag({ flags, placeholder, help }: FlagHelp): Node[] {
  const term = flags.join(", ") + (placeholder === undefined ? "" : ` ${placeholder}`);
  return [element("dt", "", term), element("dd", "", ...withCode(help))];
}

/** The definitions put code between backticks. */
function withCode(help: string): (Node | string)[] {
  return help.split("`").map((part, index) => (index % 2 ? element("code", "", part) : part));
}
