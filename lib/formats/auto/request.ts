import { badOption, type MillraceError } from "../../errors/millrace-error.js";
import type { OptionBag } from "../../options/options.js";
import type { ReaderChoice, ReaderDefinition } from "../core/reading/reader-definition.js";

/** A reader as it was chosen, with what the option `auto` needs if that is given. */
export function withAuto(
  reader: ReaderChoice,
  bag: OptionBag,
  candidates: readonly ReaderDefinition[] = [reader.definition],
): ReaderChoice {
  if (!reader.options.auto) return reader;
  // All inputs share one file of rejects.
  const given = Object.entries({ ...bag, rejects: reader.options.rejects }).filter(
    ([, value]) => value !== undefined,
  );
  return { ...reader, auto: { given: Object.fromEntries(given), candidates } };
}

/** A file that grows may take hours to fill a sample, and no record would come until then. */
export function cannotFollowWithAuto(): MillraceError {
  return badOption(
    "a file that is followed cannot be read with --auto (auto)",
    "Use the flags or the options that millrace inspect FILE shows.",
  );
}
