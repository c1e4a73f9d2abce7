import { didYouMean, nearest } from "../../errors/did-you-mean.js";
import { excerpt, MillraceError, MillraceWarning } from "../../errors/millrace-error.js";
import type { Shape } from "../../records/shape.js";
import type { Host } from "../step.js";

/**
 * Field names may come from the data, without end, so only this many are kept for "did you mean".
 */
const MAX_NAMES = 10_000;

export function missingField(reader: string, field: string, shape: Shape): MillraceError {
  const reason = `${reader}: the record has no field "${field}"`;
  return new MillraceError("MISSING_FIELD", reason, {
    field,
    hint: didYouMean(field, shape.names),
  });
}

export interface SeenFields {
  readonly unseen: readonly string[];
  readonly names: readonly string[];
}

/** Notices fields that a verb was told to use and that the records do not have. */
export class FieldWatch {
  private unseen: Set<string>;
  private readonly seen = new Set<string>();
  private lastShape: Shape | undefined = undefined;

  /**
   * Under `strict`, every record must have the `required` fields. A `read` field that no record has
   * gets a warning if a similar name was seen, or with `alwaysWarns` in any case.
   */
  constructor(
    private readonly verbName: string,
    private readonly required: readonly string[],
    private readonly read: readonly string[],
    private readonly host: Host,
    private readonly alwaysWarns = false,
  ) {
    this.unseen = new Set([...required, ...read]);
  }

  get unseenFields(): string[] {
    return [...this.unseen];
  }

  see(shape: Shape): void {
    if (shape === this.lastShape) return;
    this.lastShape = shape;
    if (this.host.settings.strict) {
      const missing = this.required.find((field) => !shape.has(field));
      if (missing !== undefined) throw missingField(this.verbName, missing, shape);
    }
    for (const field of this.unseen) {
      if (shape.has(field)) this.unseen.delete(field);
    }
    if (this.unseen.size === 0 || this.seen.size >= MAX_NAMES) return;
    for (const name of shape.names) this.seen.add(name);
  }

  /** Gives what it has seen in a part of the input, and starts afresh. */
  takePartial(): SeenFields {
    const partial = { unseen: this.unseenFields, names: [...this.seen] };
    this.unseen = new Set([...this.required, ...this.read]);
    this.seen.clear();
    this.lastShape = undefined;
    return partial;
  }

  mergePartial({ unseen, names }: SeenFields): void {
    this.unseen = new Set(unseen.filter((field) => this.unseen.has(field)));
    if (this.unseen.size === 0 || this.seen.size >= MAX_NAMES) return;
    for (const name of names) this.seen.add(name);
  }

  warnOfNearMisses(): void {
    for (const field of this.unseen) {
      const explanation = this.explainMissing(field);
      if (!explanation) continue;
      const reason = `${this.verbName}: no record has a field "${field}"; ${explanation.suggestion}`;
      this.host.warn(
        new MillraceWarning("MISSING_FIELD", reason, { field, hint: explanation.hint }),
      );
    }
  }

  private explainMissing(field: string): { suggestion: string; hint?: string } | undefined {
    const { flattenSeparator } = this.host.settings;
    const outer = [...this.seen].find((name) => field.startsWith(name + flattenSeparator));
    if (outer !== undefined) {
      return {
        suggestion: `is it nested in "${outer}"?`,
        hint: "Verbs see only the top level of a record. Put the verb flatten before this one.",
      };
    }
    const meant = nearest(field, this.seen);
    if (meant !== undefined) return { suggestion: `did you mean "${meant}"?` };
    if (!this.alwaysWarns || this.seen.size === 0) return undefined;
    return { suggestion: `the records have ${excerpt([...this.seen].join(","))}` };
  }
}
