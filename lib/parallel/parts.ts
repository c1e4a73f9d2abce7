// Cuts the input files into parts. The cuts never depend on the number of workers, so that float
// sums come out the same in every run.
import type { ReaderChoice } from "../formats/core/reading/reader-definition.js";
import type { Settings } from "../stream/settings.js";
import type { PartSizes } from "./part-sizes.js";
import type { StepPlan } from "./plan.js";
import { findRowGroups, runsOf } from "./row-groups.js";
import type { Part, SharedFile } from "./task.js";
import { findOpening } from "./worker/openings.js";

export interface InputToCut {
  readonly name: string;
  readonly size: number;
  readonly reader: ReaderChoice;
  readonly readerPlan: StepPlan;
  readonly shared?: SharedFile;
}

/** Parts shrink to this share of the remaining input, so that all workers finish together. */
const SHARE_OF_REST = 1 / 4;

export async function* partsOf(
  inputs: readonly InputToCut[],
  sizes: PartSizes,
  settings: Settings,
): AsyncGenerator<Part, void> {
  let remaining = inputs.reduce((sum, { size }) => sum + size, 0);
  const nextSize = (): number =>
    Math.min(sizes.most, sizes.least * Math.ceil((remaining * SHARE_OF_REST + 1) / sizes.least));
  let index = 0;
  for (const [at, { name, size, reader, readerPlan, shared }] of inputs.entries()) {
    const file = { name, number: at + 1, reader: readerPlan, shared };
    const source = shared?.location ?? name;
    const isLarge = size > nextSize();
    const groups = isLarge ? await findRowGroups(source, reader, settings) : undefined;
    if (groups) {
      const after = remaining - size;
      for (const run of runsOf(groups, nextSize)) {
        remaining -= run.size;
        yield { index: index++, file, rowGroups: run.rowGroups };
      }
      remaining = after;
      continue;
    }
    const opening = isLarge ? await findOpening(source, reader, settings) : undefined;
    if (!opening) {
      remaining -= size;
      yield { index: index++, file };
      continue;
    }
    for (let start = 0, end = 0; end < size; start = end) {
      end = Math.min(size, Math.max(start + nextSize(), opening.length));
      remaining -= end - start;
      const range = { opening, start, isExact: start === 0, end: end < size ? end : undefined };
      yield { index: index++, file, range };
    }
  }
}
