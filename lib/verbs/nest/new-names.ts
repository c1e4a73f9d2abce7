import { excerpt, MillraceWarning } from "../../errors/millrace-error.js";
import { placeOf } from "../../records/origin.js";
import type { VerbContext } from "../../stream/verb.js";

/** Names for the fields that nest makes. One that is taken gets `_2`, so that no value is lost. */
export class NewNames {
  readonly names: readonly string[];
  private readonly changes: [wanted: string, given: string][] = [];

  constructor(wanted: readonly string[], otherNames: readonly string[]) {
    const taken = new Set(otherNames);
    const reserved = new Set(wanted);
    const lastSuffixes = new Map<string, number>();
    this.names = wanted.map((name) => {
      let given = name;
      let suffix = lastSuffixes.get(name) ?? 1;
      while (taken.has(given) || (given !== name && reserved.has(given))) {
        given = `${name}_${++suffix}`;
      }
      lastSuffixes.set(name, suffix);
      taken.add(given);
      if (given !== name) this.changes.push([name, given]);
      return given;
    });
  }

  warnOfChanges({ host, origin }: VerbContext): void {
    for (const [field, given] of this.changes) {
      host.warnOnce(`nest: name taken: ${field}`, () => {
        const reason = `nest: the record has a field ${excerpt(field)} already, so the new one is named ${excerpt(given)}`;
        const hint = "To choose the names yourself, rename or cut the old field first.";
        return new MillraceWarning("SCHEMA_CHANGE", reason, { ...placeOf(origin), field, hint });
      });
    }
  }
}
