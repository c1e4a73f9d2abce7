// The fast path of the writers: the kernel prints runs of rows that have one shape and one chunk.
import type { Row } from "../../../records/row.js";
import type { Shape } from "../../../records/shape.js";
import { TextChunk } from "../../../records/text-chunk.js";
import type { OutputBuffer } from "../writing/output-buffer.js";
import { Backoff } from "./backoff.js";
import { loadKernel } from "../../../kernel/kernel.js";
import { EncodedLayout, flagsFor, type RowLayout } from "./layout.js";
import { RowTable } from "./row-table.js";

/** A shorter chunk is a whole small input, which does not repay loading the kernel. */
const SHORT_CHUNK = 1 << 14;

/** Fewer rows than this do not repay a call. */
const SHORT_RUN = 8;

/** After calls that did not repay, up to this many rows are left to the general path. */
const LONGEST_PAUSE = 255;

export class RowPrinter {
  private table: RowTable | undefined = undefined;
  private encoded: EncodedLayout | undefined = undefined;
  private readonly backoff = new Backoff(LONGEST_PAUSE);
  /** How many rows to list. It shrinks when the kernel stops early, so that few are listed in vain. */
  private reach = Infinity;

  /** `layoutOf` is asked about a shape right after a row of that shape has been written. */
  constructor(private readonly layoutOf: (shape: Shape) => RowLayout | undefined) {}

  /** Prints the rows from `start` on for as long as they have this shape, and gives their number. */
  print(
    shape: Shape,
    items: readonly (Row | string)[],
    start: number,
    output: OutputBuffer,
  ): number {
    if (!this.backoff.isDue() || start + SHORT_RUN > items.length) return 0;
    const count = this.printRun(shape, items, start, output);
    this.backoff.note(count >= SHORT_RUN);
    return count;
  }

  private printRun(
    shape: Shape,
    items: readonly (Row | string)[],
    start: number,
    output: OutputBuffer,
  ): number {
    const first = items[start];
    const ahead = items[start + SHORT_RUN - 1];
    if (typeof first === "string" || typeof ahead === "string") return 0;
    const { source } = first;
    if (first.shape !== shape || ahead.shape !== shape || ahead.source !== source) return 0;
    if (!(source instanceof TextChunk) || source.length < SHORT_CHUNK) return 0;

    const layout = shape.size > 0 ? this.layoutOf(shape) : undefined;
    const flags = layout && flagsFor(layout, source);
    if (layout === undefined || flags === undefined) return 0;
    const kernel = loadKernel();
    if (!kernel || !(kernel.isLoaded(source) || kernel.load(source))) return 0;
    if (this.encoded?.layout !== layout || !this.encoded.fits(first)) {
      this.encoded = new EncodedLayout(layout, first);
    }
    const { LAYOUT, MAX_LAYOUT, OUTPUT } = kernel.constants;
    if (this.encoded.bytes.length > MAX_LAYOUT) return 0;
    kernel.bytes.set(this.encoded.bytes, LAYOUT);

    const listed = (this.table ??= new RowTable(kernel)).fill(
      items,
      start,
      this.reach,
      this.encoded,
    );
    const count = kernel.exports.printRows(listed, shape.size, flags, source.hasIsolatedFields);
    this.reach = count < listed ? 2 * count + SHORT_RUN : 2 * this.reach;
    output.addBytes(kernel.bytes.subarray(OUTPUT, OUTPUT + kernel.exports.outputLength.value));
    return count;
  }
}
