// What stands at the cursor in a chain, for completion and help.
import type { Catalog, FlagHelp, VerbHelp } from "../../messages.js";
import { wordsIn } from "../../words.js";

export interface Cursor {
  /** The part of the current word that is before the cursor. */
  readonly typed: string;
  /** The verb whose flags and arguments these are. It is missing where a verb is expected. */
  readonly verb?: VerbHelp;
  /** The flag whose value is expected. */
  readonly flag?: FlagHelp;
  readonly isInProgram: boolean;
}

export function cursorAt(chain: string, position: number, catalog: Catalog): Cursor {
  const words = wordsIn(chain.slice(0, position));
  const typed = words.at(-1)?.to === position ? (words.pop()?.text ?? "") : "";
  let verb: VerbHelp | undefined;
  let flag: FlagHelp | undefined;
  for (const { text } of words) {
    if (flag) flag = undefined;
    else if (text === "then") verb = undefined;
    else if (text.startsWith("-")) {
      const named = (verb?.flags ?? catalog.mainFlags).find(({ flags }) => flags.includes(text));
      if (named?.placeholder?.startsWith("[") === false) flag = named;
    } else verb ??= catalog.verbs.find(({ name }) => name === text);
  }
  const takesProgram = verb?.name === "put" || verb?.name === "filter";
  return { typed, verb, flag, isInProgram: takesProgram && /^['"]/.test(typed) };
}
