// Reads flags into options, as the tables of the definitions describe them.
import { didYouMean } from "../errors/did-you-mean.js";
import { badOption, MillraceError } from "../errors/millrace-error.js";
import type { Configurable, Option, OptionBag, Shortcut } from "../stream/options.js";

/** What a flag does. One flag may do several things, as `--fs` does to the input and the output. */
export interface FlagAction {
  readonly takesWord: boolean;
  readonly isLate?: boolean;
  apply(word: string): void;
}

export class Flags {
  private readonly actions = new Map<string, FlagAction[]>();
  private late: (() => void)[] = [];

  /** `owner` starts each message. */
  constructor(private readonly owner: string) {}

  add(names: string | readonly string[], action: FlagAction): void {
    for (const name of [names].flat()) {
      this.actions.set(name, [...(this.actions.get(name) ?? []), action]);
    }
  }

  /** Adds the flags of a definition, which then write to `bag`. */
  addOptions(
    { options, shortcuts = [] }: Pick<Configurable, "options" | "shortcuts">,
    bag: OptionBag,
  ): void {
    for (const [name, option] of Object.entries(options)) this.addOption(name, option, bag);
    for (const shortcut of shortcuts) this.addShortcut(shortcut, bag);
  }

  /** Adds those of other flags whose names are still free. */
  addFallbacks(others: Flags): void {
    for (const [name, actions] of others.actions) {
      if (!this.actions.has(name)) this.actions.set(name, actions);
    }
  }

  /** Takes flags from the front of `words`, for as long as there are any. */
  read(words: string[]): void {
    while (words.length > 0 && /^-./.test(words[0])) {
      if (!this.actions.has(words[0])) words.splice(0, 1, ...this.expand(words[0]));
      this.readFlag(words);
    }
    for (const apply of this.late) apply();
    this.late = [];
  }

  private addOption(
    name: string,
    { type, flag = [], presets = {}, repeats }: Option,
    bag: OptionBag,
  ): void {
    this.add(flag, {
      takesWord: type.placeholder !== undefined,
      apply(word) {
        const value = type.parse(word);
        bag[name] = repeats ? [bag[name] ?? [], value].flat() : value;
      },
    });
    for (const [preset, value] of Object.entries(presets)) {
      this.add(preset, { takesWord: false, apply: () => void (bag[name] = value) });
    }
  }

  private addShortcut(shortcut: Shortcut, bag: OptionBag): void {
    this.add(shortcut.flag, {
      takesWord: shortcut.placeholder !== undefined,
      isLate: shortcut.isLate,
      apply: (word) => void Object.assign(bag, shortcut.apply?.(word, bag)),
    });
  }

  private readFlag(words: string[]): void {
    const [flag] = words.splice(0, 1);
    const actions = this.actions.get(flag) ?? [];
    const word = actions.some(({ takesWord }) => takesWord) ? words.shift() : "";
    if (word === undefined) throw badOption(`${this.owner}${flag} needs a value`);
    for (const action of actions) {
      const apply = (): void => {
        this.applyAs(flag, action, word);
      };
      if (action.isLate) this.late.push(apply);
      else apply();
    }
  }

  private applyAs(flag: string, action: FlagAction, word: string): void {
    try {
      action.apply(word);
    } catch (error) {
      if (!(error instanceof MillraceError) || !error.reason.startsWith("must ")) throw error;
      throw badOption(`${this.owner}${flag} ${error.reason}`, error.hint);
    }
  }

  /** Spells out `--flag=value`, `-n5` and `-xy`. */
  private expand(word: string): string[] {
    const joined = /^(--[^=]+)=(.*)$/s.exec(word) ?? /^(-[a-zA-Z])(\d+)$/.exec(word);
    if (joined && this.actions.get(joined[1])?.some(({ takesWord }) => takesWord)) {
      return joined.slice(1);
    }
    const letters = /^-[a-zA-Z]+$/.test(word)
      ? Array.from(word.slice(1), (letter) => `-${letter}`)
      : [word];
    if (letters.every((flag) => this.actions.has(flag))) return letters;
    throw badOption(`${this.owner}there is no flag ${word}`, didYouMean(word, this.actions.keys()));
  }
}
