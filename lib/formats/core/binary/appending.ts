import { MillraceError } from "../../../errors/millrace-error.js";
import type { WriterChoice } from "../writing/writer-definition.js";

/** A second file behind the first would make the first unreadable, or hide it. */
export function refuseToAppend({ definition }: WriterChoice, file: string | undefined): void {
  const { binary } = definition.format;
  if (!binary) return;
  throw new MillraceError("BAD_OPTION", `cannot append to a file in the ${binary.title} format`, {
    file,
    hint: "Write another file, and read the two together.",
  });
}
