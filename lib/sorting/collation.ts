import { MillraceError } from "../errors/millrace-error.js";
import { detachText } from "../values/detach.js";
import { addEntry } from "../values/heap-guard.js";

/** The most entries that a `Map` can hold. */
const MAX_TEXTS = 2 ** 24;

export interface CollationRules {
  /** Texts that differ only in case are equal. */
  readonly caseless: boolean;
  /** Digits count by their value, so that `a2` comes before `a10`. */
  readonly natural: boolean;
}

/** Ranks texts as a language orders them. Each distinct text is kept, and compared, only once. */
export class Collation {
  private readonly collator: Intl.Collator;
  private readonly ranks = new Map<string, number>();
  private isRanked = false;

  constructor(locale: string, { caseless, natural }: CollationRules) {
    // Options that are not asked for are left out, since the locale's tag may set them itself, as
    // `de-u-kn` does.
    this.collator = new Intl.Collator(locale, {
      ...(caseless && { sensitivity: "accent" }),
      ...(natural && { numeric: true }),
    });
  }

  /**
   * For an unknown language, `Intl.Collator` silently falls back on the system's, so this is
   * checked first.
   */
  static supports(locale: string): boolean {
    try {
      return Intl.Collator.supportedLocalesOf(locale).length > 0;
    } catch {
      return false;
    }
  }

  add(text: string): void {
    const { ranks } = this;
    if (ranks.has(text)) return;
    if (ranks.size === MAX_TEXTS) {
      const reason = `more than ${MAX_TEXTS} distinct texts cannot be sorted by a locale`;
      throw new MillraceError("LIMIT_EXCEEDED", reason);
    }
    addEntry(ranks, detachText(text), 0);
  }

  /** For a text that was added. Texts that the language takes as equal have the same rank. */
  rankOf(text: string): number {
    if (!this.isRanked) this.rank();
    return this.ranks.get(text) ?? 0;
  }

  private rank(): void {
    const { collator, ranks } = this;
    const texts = [...ranks.keys()].sort(collator.compare);
    let rank = 0;
    texts.forEach((text, at) => {
      if (at > 0 && collator.compare(texts[at - 1], text) !== 0) rank++;
      ranks.set(text, rank);
    });
    this.isRanked = true;
  }
}
