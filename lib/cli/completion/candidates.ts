// What can be typed next on a command line.
import { isFlag, isThen, WORD_LIST } from "../../command/flags.js";
import { VERBS } from "../../command/verb-chain.js";
import type { VerbDefinition } from "../../stream/verb.js";
import { BYTE_TOOLS } from "../auxiliary/index.js";
import { namesOfKind } from "../help/catalog.js";
import { type FlagEntry, flagEntries } from "../help/flag-entries.js";
import { FIRST_WORDS } from "../help/guides.js";
import { mainFlags } from "../help/main-flag-list.js";
import { topics } from "../help/topics.js";

export interface Candidates {
  readonly words: readonly string[];
  /** Whether the name of a file fits too. */
  readonly files?: boolean;
}

/** `before` are the whole words after `millrace`, and `partial` is the one being typed. */
export function complete(before: readonly string[], partial: string): Candidates {
  const { words, files } = candidatesAfter(before, partial.startsWith("-"));
  return { words: [...new Set(words)].filter((word) => word.startsWith(partial)), files };
}

function candidatesAfter(before: readonly string[], wantsFlag: boolean): Candidates {
  const [first, ...rest] = before;
  if (before.length === 0 && !wantsFlag) {
    return { words: [...namesOfKind("verb"), ...Object.keys({ ...FIRST_WORDS, ...BYTE_TOOLS })] };
  }
  if (first === "help") return { words: helpWords(rest.at(0)) };
  if (first === "completion") return { words: rest.length === 0 ? ["bash", "zsh"] : [] };
  if (first === "skill") {
    return rest.length === 0 ? { words: ["install", "print"] } : { words: [], files: true };
  }
  if (Object.hasOwn(BYTE_TOOLS, first)) {
    return wantsFlag ? namesIn(flagEntries(BYTE_TOOLS[first])) : { words: [], files: true };
  }
  const place = new CompletionState();
  for (const word of before) place.pass(word);
  return place.candidates(wantsFlag);
}

function helpWords(topicName: string | undefined): string[] {
  if (topicName === undefined) return topics().map(({ name }) => name);
  return (
    topics()
      .find(({ name }) => name === topicName)
      ?.argument?.choices() ?? []
  );
}

function namesIn(entries: readonly FlagEntry[]): Candidates {
  const names = entries.flatMap(({ flags }) => flags).filter((flag) => !flag.includes(" "));
  return { words: [...names, "--help"] };
}

/** Tracks what a half-typed command line expects next. Unlike the parser, it ignores mistakes. */
class CompletionState {
  private readonly main = mainFlags();
  private needsVerb = true;
  /** The verb whose flags may still follow. */
  private verb: VerbDefinition | undefined;
  /** The flag whose value comes next. */
  private open: FlagEntry | undefined;

  pass(word: string): void {
    if (this.open) {
      if (this.open.placeholder !== WORD_LIST || word === "--") this.open = undefined;
    } else if (isFlag(word)) {
      const entry = [...this.ownFlags(), ...this.main].find(({ flags }) => flags.includes(word));
      if (entry?.placeholder?.startsWith("[") === false) this.open = entry;
    } else if (this.needsVerb && word !== "--" && !isThen(word)) {
      this.verb = VERBS.find(({ name }) => name === word);
      this.needsVerb = false;
    } else {
      this.verb = undefined;
      this.needsVerb ||= isThen(word);
    }
  }

  candidates(wantsFlag: boolean): Candidates {
    if (this.open) {
      const { choices, placeholder = "" } = this.open;
      return { words: choices ?? [], files: /file|path/.test(placeholder) };
    }
    if (wantsFlag) return namesIn(this.verb ? this.ownFlags() : this.main);
    return this.needsVerb ? { words: namesOfKind("verb") } : { words: ["then"], files: true };
  }

  private ownFlags(): FlagEntry[] {
    return this.verb ? flagEntries(this.verb) : [];
  }
}
