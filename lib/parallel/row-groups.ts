// Cuts a file that has parts of its own, as Parquet has row groups.
import type { FilePart } from "../formats/core/binary/binary-reader.js";
import { listFileParts } from "../formats/core/binary/file-parts.js";
import type { ReaderChoice } from "../formats/core/reading/reader-definition.js";
import type { Settings } from "../stream/settings.js";
import type { RowGroups } from "./task.js";
import { findOpening } from "./worker/openings.js";
import { isBadInput } from "./worker/range-reader.js";
import { Outbox, READER } from "./worker/reporting.js";

/** Gives nothing for a file that has fewer than two. */
export async function findRowGroups(
  name: string,
  reader: ReaderChoice,
  settings: Settings,
): Promise<FilePart[] | undefined> {
  try {
    const groups = await listFileParts(name, reader, new Outbox().hostFor(READER, settings));
    return groups && groups.length > 1 ? groups : undefined;
  } catch (error) {
    // Whoever reads the whole file will come to the same fault, and report it.
    if (isBadInput(error)) return undefined;
    throw error;
  }
}

export async function canBeCut(
  name: string,
  reader: ReaderChoice,
  settings: Settings,
): Promise<boolean> {
  const find = reader.definition.format.binary ? findRowGroups : findOpening;
  return (await find(name, reader, settings)) !== undefined;
}

/** Neighbouring groups, as many as it takes to reach the size that `nextSize` asks for. */
export function* runsOf(
  all: readonly FilePart[],
  nextSize: () => number,
): Generator<{ rowGroups: RowGroups; size: number }> {
  for (let first = 0, end = 0; end < all.length; first = end) {
    let size = 0;
    for (const wanted = nextSize(); end < all.length && size < wanted; end++) size += all[end].size;
    yield { rowGroups: { first, groups: all.slice(first, end) }, size };
  }
}
