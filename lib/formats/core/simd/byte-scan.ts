// The fast path of the readers: the kernel finds whole records in bytes that are never decoded.
import { PADDING } from "../../../records/reused-text.js";
import { Row } from "../../../records/row.js";
import type { Shape } from "../../../records/shape.js";
import type { TextChunk } from "../../../records/text-chunk.js";
import type { ReadContext } from "../reading/reader-definition.js";
import { NameTracker } from "../scanning/field-names.js";
import { type Kernel, type KernelExports, loadKernel } from "../../../kernel/kernel.js";

/** The kernel gives the start, the end, the line and the first field of each record. */
const RECORD_INTS = 4;

/** It equals no byte, so no line is taken for a comment. */
const NO_COMMENTS = -1;

/** How one format is scanned. */
export interface ByteSyntax {
  /** Calls one of the kernel's scanners on input of this length. */
  readonly scan: (kernel: KernelExports, length: number) => void;
  readonly createChunk: (bytes: Buffer) => TextChunk;
  /** The shape of all records, or else a way to find the names that each spells out. */
  readonly shape: Shape | NameReader;
}

/** Records from this one on have this shape. */
interface ShapeRun {
  readonly first: number;
  readonly shape: Shape;
}

/** Emits the whole records at the start of valid UTF-8, and gives the position after them. */
export function scanBytes(bytes: Buffer, syntax: ByteSyntax, context: ReadContext): number {
  const kernel = loadKernel();
  if (kernel === undefined || bytes.length > kernel.constants.MAX_INPUT) return 0;
  const { exports } = kernel;
  kernel.setInput(bytes);
  syntax.scan(exports, bytes.length);
  const count = exports.recordCount.value;
  if (count === 0) return 0;

  // All is copied out first, since a listener for bad records could use the kernel meanwhile.
  const chunk = takeChunk(kernel, syntax);
  const records = takeRecords(kernel, count);
  const { shape } = syntax;
  const runs =
    shape instanceof NameReader ? shape.runsOf(kernel, chunk, records) : [{ first: 0, shape }];
  const firstLine = context.line;
  const lastLine = firstLine + exports.lineEnds.value;
  const taken = exports.taken.value;
  for (const [index, run] of runs.entries()) {
    const end = runs.at(index + 1)?.first ?? count;
    emitRows(context, run, chunk, records, end, firstLine);
  }
  context.line = lastLine;
  spareRecords = records;
  return taken;
}

/** The list of the last scan, unless a scan is using it. */
let spareRecords: Int32Array | undefined;

function takeRecords(kernel: Kernel, count: number): Int32Array {
  const length = RECORD_INTS * count;
  const records =
    spareRecords && spareRecords.length >= length ? spareRecords : new Int32Array(2 * length);
  spareRecords = undefined;
  records.set(kernel.intsAt(kernel.constants.RECORDS, length));
  return records;
}

/** The first byte of the lines that the kernel must leave alone. */
export function commentByteOf(commentPrefix: string | undefined): number {
  return commentPrefix === undefined ? NO_COMMENTS : Buffer.from(commentPrefix)[0];
}

/** The text and the bounds share one allocation, which need not be cleared first. */
function takeChunk(kernel: Kernel, syntax: ByteSyntax): TextChunk {
  const { exports, constants } = kernel;
  const length = exports.textLength.value;
  const size = exports.fieldCount.value;
  const memory = Buffer.allocUnsafeSlow(8 * size + length + PADDING);
  const bytes = memory.subarray(8 * size);
  kernel.bytes.copy(bytes, 0, 0, length);
  bytes.fill(0, length);

  const chunk = syntax.createChunk(bytes);
  chunk.size = size;
  chunk.bounds = new Int32Array(memory.buffer, memory.byteOffset, 2 * size);
  chunk.bounds.set(kernel.intsAt(constants.BOUNDS, 2 * size));
  chunk.hasIsolatedFields = exports.hasGaps.value !== 0;
  chunk.mayNest = exports.hasCollections.value !== 0;
  kernel.setLoaded(chunk);
  return chunk;
}

function emitRows(
  context: ReadContext,
  { first, shape }: ShapeRun,
  chunk: TextChunk,
  records: Int32Array,
  end: number,
  firstLine: number,
): void {
  for (let at = RECORD_INTS * first; at < RECORD_INTS * end; at += RECORD_INTS) {
    const row = new Row(shape, chunk, records[at + 3]);
    context.line = firstLine + records[at + 2];
    context.emit(row, context.line, records[at], records[at + 1]);
  }
}

/** Reads the names of a record only where the kernel has seen them change. */
export class NameReader {
  private readonly names: NameTracker;

  /** `decode` gives the name that a text spells. */
  constructor(
    dedupe: boolean,
    private readonly decode: (text: string) => string = (text) => text,
  ) {
    this.names = new NameTracker(dedupe);
  }

  runsOf(kernel: Kernel, chunk: TextChunk, records: Int32Array): ShapeRun[] {
    const { names } = this;
    const { NAMES, NEW_NAMES } = kernel.constants;
    const count = kernel.exports.recordCount.value;
    const bounds = kernel.intsAt(NAMES, 2 * chunk.size);
    return Array.from(kernel.intsAt(NEW_NAMES, kernel.exports.newNamesCount.value), (first) => {
      const at = RECORD_INTS * first + 3;
      const end = first + 1 < count ? records[at + RECORD_INTS] : chunk.size;
      names.startRecord();
      for (let field = records[at]; field < end; field++) {
        names.add(this.decode(chunk.slice(bounds[2 * field], bounds[2 * field + 1])));
      }
      return { first, shape: names.endRecord() };
    });
  }
}
