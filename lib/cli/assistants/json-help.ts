// `millrace help --as-json`.
import { badOption } from "../../errors/millrace-error.js";
import { isSet } from "../environment.js";
import { KINDS } from "../help/catalog.js";
import { topics } from "../help/topics.js";
import { writeOut } from "../standard-output.js";
import { catalogOf, findEntries, indexOf } from "./catalog.js";

/** Whether to answer the words after `help` with JSON. MLR_HELP_JSON leaves the guides as text. */
export function wantsJsonHelp(words: readonly string[]): boolean {
  return words.includes("--as-json") || (isSet("MLR_HELP_JSON") && !isTextTopic(words.at(0)));
}

export async function showJsonHelp(given: readonly string[]): Promise<void> {
  const words = given.filter((word) => word !== "--as-json" && word !== "--index");
  if (isTextTopic(words.at(0))) {
    throw badOption(
      `help ${words[0]} has no JSON form`,
      "--as-json works alone, with names, and after verb, function, keyword or flag.",
    );
  }
  const kind = KINDS.find((each) => each === words[0]);
  const entries = findEntries(kind, kind ? words.slice(1) : words);
  if (given.includes("--index")) await writeJson(indexOf(entries));
  else await writeJson(words.length === 0 ? catalogOf(entries) : entries);
}

export async function writeJson(value: unknown): Promise<void> {
  await writeOut([`${JSON.stringify(value, null, 2)}\n`]);
}

function isTextTopic(word: string | undefined): boolean {
  if (word === "--help" || word === "-h") return true;
  return !KINDS.some((kind) => kind === word) && topics().some(({ name }) => name === word);
}
