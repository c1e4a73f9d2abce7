import { nameOf } from "../../../io/input.js";
import { packingOf } from "../../../io/unpacker.js";
import type { Host } from "../../../stream/step.js";
import { BadRecords } from "../reading/bad-records.js";
import type { ReaderChoice } from "../reading/reader-definition.js";
import type { FilePart } from "./binary-reader.js";
import { BinaryStep } from "./binary-step.js";

/**
 * The parts of a file or a URL that can each be read alone, as `FileToRead.parts`. It gives nothing
 * if the input must be read whole.
 */
export async function listFileParts(
  name: string,
  reader: ReaderChoice,
  host: Host,
): Promise<FilePart[] | undefined> {
  const { definition, options } = reader;
  const packing = packingOf(options, host.settings, name);
  // A footer is counted from the end of the whole input.
  if (!definition.open || packing.prepipe || options.skipFooter) return undefined;
  const input = { file: { name: nameOf(name), number: 1, recordsBefore: 0 }, nr: 0, line: 0 };
  const setup = { input, packing, badRecords: new BadRecords(host) };
  const step = new BinaryStep({ ...reader, definition }, host, setup);
  try {
    return await step.listParts(name);
  } finally {
    step.close();
  }
}
