import { didYouMean, nearest } from "../errors/did-you-mean.js";
import { MillraceError } from "../errors/millrace-error.js";
import type { Configurable } from "../options/options.js";

interface UnknownWordDetails {
  /** The words that would have been understood. */
  readonly known: readonly string[];
  /** The verb or tool among whose flags it stood. */
  readonly owner?: Configurable;
  /** Takes the place of "did you mean". */
  readonly hint?: string;
}

/**
 * A verb or a flag that does not exist. It keeps the word, so that the command can answer --help or
 * add a better hint.
 */
export class UnknownWord extends MillraceError {
  readonly suggestion: string | undefined;
  readonly #owner: Configurable | undefined;

  constructor(
    readonly kind: "verb" | "flag",
    readonly word: string,
    { known, owner, hint }: UnknownWordDetails,
  ) {
    const shown = kind === "verb" ? `"${word}"` : word;
    super("BAD_OPTION", `${prefixOf(owner)}there is no ${kind} ${shown}`, {
      hint: hint ?? didYouMean(word, known),
    });
    this.suggestion = nearest(word, known);
    this.#owner = owner;
  }

  get owner(): Configurable | undefined {
    return this.#owner;
  }
}

/** What starts a message about the flags of a verb. */
export function prefixOf(owner: Configurable | undefined): string {
  return owner ? `${owner.name}: ` : "";
}
