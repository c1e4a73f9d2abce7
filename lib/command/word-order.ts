// Tells main flags, verbs and files apart, and explains a word that stands in the wrong place.
import { existsSync } from "node:fs";
import { badOption, type MillraceError } from "../errors/millrace-error.js";
import type { Configurable } from "../options/options.js";
import { mayLookForFiles } from "../sandbox/gate.js";
import type { VerbDefinition } from "../stream/verb.js";
import { type Flags, isThen } from "./flags.js";
import { UnknownWord } from "./unknown-word.js";
import {
  hasOwnFlag,
  readVerbChain,
  startsWithThenVerb,
  type VerbCall,
  VERBS,
} from "./verb-chain.js";

export interface Vocabulary {
  readonly verbs?: readonly VerbDefinition[];
  /** What takes the place of verbs, as the REPL does. Its flags win over the main flags. */
  readonly tool?: Configurable;
}

/**
 * Main flags may stand anywhere but among a verb's own. `--` ends those, so that a script can end
 * in `-- "$@"` and be given more flags and more verbs.
 */
export function readWords(
  words: string[],
  flags: Flags,
  { verbs: definitions = VERBS, tool }: Vocabulary,
): { verbs: VerbCall[]; files: string[] } {
  const verbs: VerbCall[] = [];
  const files: string[] = [];
  flags.read(words);
  while (words.length > 0) {
    const wantsVerb = verbs.length === 0 ? !areFiles(words, definitions) : isThen(words[0]);
    const startsVerb = !tool && files.length === 0 && wantsVerb;
    if (words[0] === "--") words.shift();
    else if (startsVerb) verbs.push(...readVerbs(words, definitions, flags));
    else if (!tool && startsWithThenVerb(words, definitions)) throw fileAmongVerbs(files[0]);
    else files.push(...words.splice(0, 1));
    // As the main flag, the -n of `head orders.csv -n 1` would give no output and no error.
    const lastVerb = verbs.at(-1)?.definition;
    if (files.length > 0 && words[0] === "-n" && lastVerb && hasOwnFlag(lastVerb, "-n")) {
      throw badOption("-n after a file would read no input", hintForLateFlag(lastVerb, "-n"));
    }
    readMainFlags(words, flags, lastVerb);
  }
  return { verbs, files };
}

/** Whether the words are files without a verb. Any other first word is taken for a misspelled verb. */
function areFiles(words: readonly string[], definitions: readonly VerbDefinition[]): boolean {
  if (words.some((word) => definitions.some(({ name }) => name === word))) return false;
  return /^[^\s$]*[./]\S*$/.test(words[0]) || (mayLookForFiles() && existsSync(words[0]));
}

function fileAmongVerbs(file: string): MillraceError {
  return badOption(`"${file}" stands between two verbs`, "Files come after the last verb.");
}

function hintForLateFlag({ name }: VerbDefinition, flag: string): string {
  return `As a flag of ${name}, ${flag} goes right after "${name}".`;
}

function readMainFlags(words: string[], main: Flags, lastVerb: VerbDefinition | undefined): void {
  try {
    main.read(words);
  } catch (error) {
    if (!(error instanceof UnknownWord) || !lastVerb || !hasOwnFlag(lastVerb, error.word)) {
      throw error;
    }
    throw badOption(`there is no main flag ${error.word}`, hintForLateFlag(lastVerb, error.word));
  }
}

function readVerbs(
  words: string[],
  definitions: readonly VerbDefinition[],
  main: Flags,
): VerbCall[] {
  try {
    return readVerbChain(words, definitions);
  } catch (error) {
    if (!(error instanceof UnknownWord) || !error.owner || !main.has(error.word)) throw error;
    const { word, owner, suggestion } = error;
    // A single letter is more likely a slip for one of the verb's own.
    if (!word.startsWith("--") || suggestion !== undefined) throw error;
    const hint = "Main flags go before the verb, or after a -- that ends its own.";
    throw new UnknownWord("flag", word, { known: [], owner, hint });
  }
}
