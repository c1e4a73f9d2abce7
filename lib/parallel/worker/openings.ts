// Finds the places at which a file can be cut.
import { skipsBadRecords } from "../../formats/core/reading/bad-records.js";
import type { ReaderChoice } from "../../formats/core/reading/reader-definition.js";
import { compressionOfBytes, compressionOfFile } from "../../io/codecs/compression.js";
import { isUrl } from "../../io/http/url.js";
import type { Settings } from "../../stream/settings.js";
import type { Batch, Work } from "../../stream/step.js";
import type { ByteRange, Opening } from "../task.js";
import { openByteRanges } from "./byte-ranges.js";
import { endOfFirst, type OpenedInput, isBadInput, RangeReader } from "./range-reader.js";
import { Outbox } from "./reporting.js";

/** What records are followed by: a line end, or in a JSON array the start of the next element. */
const DELIMITERS = ["\n", "},"];

/** A file in whose first so many bytes or delimiters no boundary shows is read whole. */
export const LONGEST_OPENING = 4 << 20;
const MOST_DELIMITERS = 2000;

/** How many places are tried for the start of a part, and how much is read to try one. */
const MOST_GUESSES = 32;
const TRIAL_LENGTH = 1 << 13;

/** Gives nothing for a file that cannot be cut. */
export async function findOpening(
  name: string,
  reader: ReaderChoice,
  settings: Settings,
): Promise<Opening | undefined> {
  if (reader.definition.format.binary) return undefined;
  const bytes = openByteRanges(name, settings);
  // The trial must not touch the file of rejects.
  const skipBadRecords = skipsBadRecords(reader.options);
  const options = { ...reader.options, rejects: undefined, skipBadRecords };
  const file = { name, number: 1, reader: { ...reader, options }, settings, bytes };
  const trial = new RangeReader(file, new Outbox());
  try {
    if (await isCompressed(file)) return undefined;
    for (let count = 0; count < MOST_DELIMITERS && trial.position < LONGEST_OPENING; count++) {
      await discard(trial.readPast(DELIMITERS, LONGEST_OPENING));
      if (trial.isAtEnd) break;
      const boundary = trial.input.nr > 0 ? trial.boundary() : undefined;
      if (boundary) return { ...boundary, length: trial.position };
    }
  } catch (error) {
    // The worker that reads the whole file will come to the same fault, and report it.
    if (!isBadInput(error)) throw error;
  } finally {
    trial.close();
    bytes.close();
  }
  return undefined;
}

async function isCompressed({ name, reader, bytes }: OpenedInput): Promise<boolean> {
  const given = reader.options.compression;
  const found = isUrl(name)
    ? (given ?? compressionOfBytes(await bytes.read(0, TRIAL_LENGTH), true))
    : await compressionOfFile(name, given);
  return found !== "none";
}

/**
 * Guesses where the first record after the start of a range begins. A line end may stand inside a
 * quoted field, so the text after it is tried out. The coordinator catches a wrong guess.
 */
export async function guessStart(
  file: OpenedInput,
  opening: Buffer,
  { start, end = Infinity, opening: { delimiter } }: ByteRange,
): Promise<number> {
  let first: number | undefined;
  let position = start;
  for (let guesses = 0; guesses < MOST_GUESSES && (first !== undefined || position < end);) {
    const bytes = await file.bytes.read(position, TRIAL_LENGTH);
    const length = endOfFirst(bytes, [delimiter]);
    if (length === undefined) {
      if (bytes.length < TRIAL_LENGTH) break;
      position += TRIAL_LENGTH - delimiter.length;
      continue;
    }
    position += length;
    first ??= position;
    guesses++;
    if (await startsWell(file, opening, position)) return position;
  }
  return first ?? position;
}

/** Where bad records are to be skipped they may be common, so only the first record must be good. */
async function startsWell(file: OpenedInput, opening: Buffer, position: number): Promise<boolean> {
  const outbox = new Outbox();
  const trial = new RangeReader(file, outbox);
  try {
    await discard(trial.jump(opening, position));
    const bytes = await file.bytes.read(position, TRIAL_LENGTH);
    const firstLine = await discard(trial.write(bytes));
    return !outbox.outputs.some(
      (output) => output.kind === "badRecord" && output.record.line <= firstLine,
    );
  } catch (error) {
    if (isBadInput(error)) return false;
    throw error;
  } finally {
    trial.close();
  }
}

/** Does some reading, and gives the line of the first row. */
async function discard(work: Work<Batch>): Promise<number> {
  let firstLine = Infinity;
  for (const output of work) {
    if (output instanceof Promise) await output;
    else if (typeof output.items[0] === "object") {
      firstLine = Math.min(firstLine, output.items[0].line);
    }
  }
  return firstLine;
}
