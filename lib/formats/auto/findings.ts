import {
  type ErrorCode,
  type ErrorDetails,
  MillraceError,
  MillraceWarning,
} from "../../errors/millrace-error.js";
import type { OptionBag } from "../../options/options.js";

/** What has been worked out about one input so far. */
export class Findings {
  /** The reader's options that were chosen, as a program would give them. */
  readonly chosen: OptionBag = {};
  /** Each choice in words. */
  readonly reasons: string[] = [];
  /** What looks wrong, but cannot safely be mended without the user's say. */
  readonly warnings: MillraceError[] = [];
  /** The errors for where two readings fit equally well, so that the user must choose. */
  readonly ambiguities: MillraceError[] = [];

  /** `isWhole` says that the sample is all of the input. */
  constructor(
    readonly given: OptionBag,
    readonly file: string | undefined,
    public isWhole: boolean,
  ) {}

  get options(): OptionBag {
    return { ...this.chosen, ...this.given };
  }

  /** Whether the user has given an option, which then is not guessed. */
  has(name: string): boolean {
    return this.given[name] !== undefined;
  }

  /** Chooses options for a reason, except for those that the user has given. */
  choose(options: OptionBag, reason: string): void {
    const open = Object.entries(options).filter(([name]) => !this.has(name));
    if (open.length === 0) return;
    Object.assign(this.chosen, Object.fromEntries(open));
    this.reasons.push(reason);
  }

  warn(reason: string, details: ErrorDetails): void {
    this.warnings.push(new MillraceWarning("BAD_VALUE", reason, { file: this.file, ...details }));
  }

  noteAmbiguity(code: ErrorCode, reason: string, details: ErrorDetails): void {
    this.ambiguities.push(new MillraceError(code, reason, { file: this.file, ...details }));
  }
}
