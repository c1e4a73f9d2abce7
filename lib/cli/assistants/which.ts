// `millrace which`.
import { badOption } from "../../errors/millrace-error.js";
import { readToolWords, type Tool } from "../tool.js";
import { writeJson } from "./json-help.js";
import { rank } from "./search.js";

const whichTool: Tool = {
  name: "which",
  operands: "{what you want to do}",
  summary:
    "Lists, as JSON, the verbs, functions, keywords and flags that best fit some plain words. The exit status is 0 if one of the words is in a name that is listed, and 2 if none is.",
  example: 'which "join two files on a key"',
  options: {},
};

export async function runWhich(words: readonly string[]): Promise<number> {
  const query = readToolWords(whichTool, words).operands.join(" ");
  if (query.trim() === "") {
    throw badOption("which: say what you want to do", 'For example: millrace which "sort by date"');
  }
  const { confident, results } = rank(query);
  await writeJson(results);
  return confident ? 0 : 2;
}
