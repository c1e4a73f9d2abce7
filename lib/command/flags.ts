// Reads flags into options, as the tables of the definitions describe them.
import { badOption, MillraceError } from "../errors/millrace-error.js";
import type { Configurable, Option, OptionBag, Shortcut } from "../options/options.js";
import { prefixOf, UnknownWord } from "./unknown-word.js";

/** A flag with this placeholder takes all the words up to `--`, one by one. */
export const WORD_LIST = "file ... --";

/** What a flag does. One flag may do several things, as `--fs` does to the input and the output. */
export interface FlagAction {
  /** Stands for the word that the flag takes, if it takes one; in brackets if it need not. */
  readonly placeholder?: string;
  readonly isLate?: boolean;
  apply(word: string): void;
}

export type FlagSource = Pick<Configurable, "options" | "shortcuts">;

export class Flags {
  /** The flags that have been read, spelled out. */
  readonly seen: string[] = [];
  private readonly actions = new Map<string, FlagAction[]>();
  private late: (() => void)[] = [];
  private makeFallbacks: (() => Flags) | undefined;

  /** `owner` is the verb or tool whose flags these are. */
  constructor(private readonly owner?: Configurable) {}

  add(names: string | readonly string[], action: FlagAction): void {
    for (const name of typeof names === "string" ? [names] : names) {
      const actions = this.actions.get(name);
      if (actions) actions.push(action);
      else this.actions.set(name, [action]);
    }
  }

  /** Adds the flags of a definition, which then write to `bag`. */
  addOptions({ options, shortcuts = [] }: FlagSource, bag: OptionBag): void {
    for (const name of Object.keys(options)) this.addOption(name, options[name], bag);
    for (const shortcut of shortcuts) this.addShortcut(shortcut, bag);
  }

  /**
   * Sets further flags to try for a word that is none of these. They are built only when such a
   * word comes.
   */
  fallBackOn(make: () => Flags): void {
    this.makeFallbacks = make;
  }

  has(flag: string): boolean {
    return this.actionsOf(flag) !== undefined;
  }

  /** Takes flags from the front of `words`, for as long as there are any. */
  read(words: string[]): void {
    while (isFlag(words.at(0))) {
      // A flag may be two words, as `-n -r` of sort is.
      const pair = words.slice(0, 2).join(" ");
      if (this.actions.has(pair)) words.splice(0, 2, pair);
      if (!this.actionsOf(words[0])) words.splice(0, 1, ...this.expand(words[0]));
      this.readFlag(words);
    }
  }

  /** Applies the flags that change what others mean, once all have been read. */
  finish(): void {
    for (const apply of this.late) apply();
    this.late = [];
  }

  private actionsOf(flag: string): FlagAction[] | undefined {
    if (this.makeFallbacks && !this.actions.has(flag)) {
      for (const [name, actions] of this.makeFallbacks().actions) {
        if (!this.actions.has(name)) this.actions.set(name, actions);
      }
      this.makeFallbacks = undefined;
    }
    return this.actions.get(flag);
  }

  private placeholderOf(flag: string): string | undefined {
    return this.actionsOf(flag)?.find(({ placeholder }) => placeholder !== undefined)?.placeholder;
  }

  private addOption(name: string, { type, flag, presets, repeats }: Option, bag: OptionBag): void {
    if (flag !== undefined) {
      this.add(flag, {
        placeholder: type.placeholder,
        apply(word) {
          const value = type.parse(word);
          bag[name] = repeats ? [bag[name] ?? [], value].flat() : value;
        },
      });
    }
    if (!presets) return;
    for (const preset of Object.keys(presets)) {
      this.add(preset, { apply: () => void (bag[name] = presets[preset]) });
    }
  }

  private addShortcut(shortcut: Shortcut, bag: OptionBag): void {
    this.add(shortcut.flag, {
      placeholder: shortcut.placeholder,
      isLate: shortcut.isLate,
      apply: (word) => void Object.assign(bag, shortcut.apply?.(word, bag)),
    });
  }

  private readFlag(words: string[]): void {
    const [flag] = words.splice(0, 1);
    this.seen.push(flag);
    for (const word of this.takeValues(flag, words)) {
      for (const action of this.actionsOf(flag) ?? []) {
        const apply = (): void => {
          this.applyAs(flag, action, word);
        };
        if (action.isLate) this.late.push(apply);
        else apply();
      }
    }
  }

  private takeValues(flag: string, words: string[]): string[] {
    const placeholder = this.placeholderOf(flag);
    if (placeholder === undefined) return [""];
    if (placeholder === WORD_LIST) {
      if (!words.includes("--")) throw this.complaint(`the list after ${flag} must end with --`);
      return words.splice(0, words.indexOf("--") + 1).slice(0, -1);
    }
    const isOptional = placeholder.startsWith("[");
    if (isOptional && isNoValue(words.at(0))) return [""];
    if (words.length === 0) throw this.complaint(`${flag} needs a value`);
    return words.splice(0, 1);
  }

  private applyAs(flag: string, action: FlagAction, word: string): void {
    try {
      action.apply(word);
    } catch (error) {
      if (!(error instanceof MillraceError) || !error.reason.startsWith("must ")) throw error;
      throw this.complaint(`${flag} ${error.reason}`, error.hint);
    }
  }

  /** Spells out `--flag=value`, `-n5` and `-xy`. */
  private expand(word: string): string[] {
    const joined = /^(--[^=]+)=(.*)$/s.exec(word) ?? /^(-[a-zA-Z])(\d+)$/.exec(word);
    if (joined && this.placeholderOf(joined[1]) !== undefined) return joined.slice(1);

    const letters = /^-[a-zA-Z]+$/.test(word)
      ? Array.from(word.slice(1), (letter) => `-${letter}`)
      : [word];
    if (letters.every((flag) => this.actions.has(flag))) return letters;
    throw new UnknownWord("flag", word, { known: [...this.actions.keys()], owner: this.owner });
  }

  private complaint(reason: string, hint?: string): MillraceError {
    return badOption(prefixOf(this.owner) + reason, hint);
  }
}

export function isFlag(word: string | undefined): boolean {
  return word !== undefined && word.startsWith("-") && word !== "-" && word !== "--";
}

export function isThen(word: string | undefined): boolean {
  return word === "then" || word === "+";
}

/** Whether a word cannot be the value of a flag that may go without one. */
function isNoValue(word: string | undefined): boolean {
  return word === undefined || word === "--" || isFlag(word) || isThen(word);
}
