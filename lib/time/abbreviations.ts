// Abbreviations such as EET and HKT, which `Intl` lacks, from the system's zone files (RFC 8536).
import { readFileSync } from "node:fs";

/** The abbreviation that a zone last used for an offset, as of some seconds since the epoch. */
export type Abbreviations = (seconds: number, offset: number) => string | undefined;

interface Period {
  readonly start: number;
  readonly offset: number;
  readonly abbreviation: string;
}

const ZONE_FOLDER = "/usr/share/zoneinfo";
/** A zone's name has no dots, so as a path it cannot lead out of the folder. */
const ZONE_NAME = /^[\w+-]+(?:\/[\w+-]+)*$/;
const HEADER_BYTES = 44;
const TYPE_BYTES = 6;

/** The abbreviations of a zone, or nothing if the system has no usable file for it. */
export function abbreviationsOf(zoneName: string): Abbreviations | undefined {
  // Windows has no zone files, and there any user could make a folder of that name.
  if (process.platform === "win32" || !ZONE_NAME.test(zoneName)) return undefined;
  let periods: Period[];
  try {
    periods = periodsIn(readFileSync(`${ZONE_FOLDER}/${zoneName}`));
  } catch {
    return undefined;
  }
  // Matching the offset too covers the years past the end of the file's list of changes.
  return (seconds, offset) => {
    let at = lastStartedBy(seconds, periods);
    while (at >= 0 && periods[at].offset !== offset) at--;
    return at < 0 ? undefined : periods[at].abbreviation;
  };
}

/** The index of the period that a time is in. The first has no start. */
function lastStartedBy(seconds: number, periods: readonly Period[]): number {
  let low = 0;
  let high = periods.length;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (periods[middle].start <= seconds) low = middle;
    else high = middle;
  }
  return low;
}

function periodsIn(file: Buffer): Period[] {
  // The data comes twice: with times of four bytes, then of eight.
  const { changes, changeCount, typeIndexes, types, letters } = layoutAt(
    file,
    layoutAt(file, 0, 4).end,
    8,
  );
  const periodOf = (start: number, typeIndex: number): Period => {
    const type = types + typeIndex * TYPE_BYTES;
    const text = letters + file.readUInt8(type + 5);
    const abbreviation = file.toString("latin1", text, file.indexOf(0, text));
    return { start, offset: file.readInt32BE(type), abbreviation };
  };
  const periods = [periodOf(-Infinity, 0)];
  for (let index = 0; index < changeCount; index++) {
    const start = Number(file.readBigInt64BE(changes + index * 8));
    periods.push(periodOf(start, file.readUInt8(typeIndexes + index)));
  }
  return periods;
}

/** Where the parts of a block of data start. */
type Layout = Record<
  "changes" | "changeCount" | "typeIndexes" | "types" | "letters" | "end",
  number
>;

function layoutAt(file: Buffer, header: number, timeBytes: number): Layout {
  const [utcFlags, standardFlags, leapCount, changeCount, typeCount, letterCount] = [
    20, 24, 28, 32, 36, 40,
  ].map((at) => file.readUInt32BE(header + at));
  const changes = header + HEADER_BYTES;
  const typeIndexes = changes + changeCount * timeBytes;
  const types = typeIndexes + changeCount;
  const letters = types + typeCount * TYPE_BYTES;
  const end = letters + letterCount + leapCount * (timeBytes + 4) + standardFlags + utcFlags;
  return { changes, changeCount, typeIndexes, types, letters, end };
}
