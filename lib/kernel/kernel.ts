// Loads the WebAssembly module that the build makes of assembly/. It scans and prints sixteen bytes
// at a time. Wherever it cannot be loaded, JavaScript does the same work.
import type { TextChunk } from "../records/text-chunk.js";

/** The module in base64. The build puts it in, so that a bundle needs no other file. */
declare const SIMD_KERNEL: string;

/** Node's types leave WebAssembly to those of the browser, so the little that is used stands here. */
declare const WebAssembly: {
  readonly Module: new (bytes: Uint8Array) => object;
  readonly Instance: new (module: object) => { readonly exports: KernelExports };
};

/** The addresses and the limits of assembly/memory.ts. */
const CONSTANTS = [
  "BOUNDS",
  "CELL_TEXT",
  "CELLS",
  "KEY",
  "LAYOUT",
  "MAX_CELL_TEXT",
  "MAX_CELLS",
  "MAX_FIELDS",
  "MAX_INPUT",
  "MAX_KEY",
  "MAX_LAYOUT",
  "MAX_ROWS",
  "MAX_TEXT",
  "MEMBER_END",
  "NAMES",
  "NEW_NAMES",
  "OUTPUT",
  "RECORDS",
  "ROWS",
] as const;

type Constant = (typeof CONSTANTS)[number];

/** What the last call found; see assembly/scanning/results.ts. */
type Result =
  | "fieldCount"
  | "hasCollections"
  | "hasGaps"
  | "lineEnds"
  | "newNamesCount"
  | "outputLength"
  | "recordCount"
  | "taken"
  | "textLength";

export interface KernelExports extends Readonly<
  Record<Constant | Result, { readonly value: number }>
> {
  readonly memory: { readonly buffer: ArrayBuffer };
  scanDelimited(
    length: number,
    width: number,
    separator: number,
    special: number,
    comment: number,
  ): void;
  scanPairs(length: number, separator: number, pairSeparator: number, comment: number): void;
  scanJson(length: number, isInList: boolean, startsWithComma: boolean): void;
  countLineFeeds(length: number): number;
  findMember(objectStart: number, keyLength: number): number;
  printRows(rowCount: number, width: number, flags: number, hasGaps: boolean): number;
}

/** All stages of a thread share one kernel, so nothing may be left in it while other code runs. */
export class Kernel {
  readonly constants: Readonly<Record<Constant, number>>;
  readonly bytes: Buffer;
  readonly ints: Int32Array;
  readonly doubles: Float64Array;
  /** The number of the chunk whose text and bounds are in memory. The chunk itself is not kept. */
  private loaded = 0;

  constructor(readonly exports: KernelExports) {
    const { buffer } = exports.memory;
    const entries = CONSTANTS.map((name) => [name, exports[name].value]);
    this.constants = Object.fromEntries(entries) as Record<Constant, number>;
    this.bytes = Buffer.from(buffer);
    this.ints = new Int32Array(buffer);
    this.doubles = new Float64Array(buffer);
  }

  /** Puts input where the scanners look for it. */
  setInput(bytes: Uint8Array): void {
    this.bytes.set(bytes);
    this.loaded = 0;
  }

  /** Notes that a chunk was made of what is in memory, so that printing it needs no copy. */
  setLoaded(chunk: TextChunk): void {
    this.loaded = chunk.id;
  }

  isLoaded(chunk: TextChunk): boolean {
    return this.loaded === chunk.id;
  }

  /** Copies a chunk into memory, and says whether that was possible. */
  load(chunk: TextChunk): boolean {
    const { BOUNDS, MAX_FIELDS, MAX_TEXT } = this.constants;
    if (chunk.hasDecodedFields || chunk.size > MAX_FIELDS) return false;
    const view = chunk.utf8();
    if (view === undefined || view.byteLength > MAX_TEXT) return false;
    this.bytes.set(new Uint8Array(view.buffer, view.byteOffset, view.byteLength));
    this.ints.set(chunk.bounds.subarray(0, 2 * chunk.size), BOUNDS / 4);
    this.setLoaded(chunk);
    return true;
  }

  /** A view of so many ints at an address. */
  intsAt(address: number, count: number): Int32Array {
    return this.ints.subarray(address / 4, address / 4 + count);
  }
}

const IS_LITTLE_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

let kernel: Kernel | undefined;
let hasTried = false;

/** The kernel, if it has been loaded and has the text of this chunk in its memory. */
export function kernelHolding(chunk: TextChunk): Kernel | undefined {
  return kernel?.isLoaded(chunk) ? kernel : undefined;
}

/** The thread's kernel. The first call costs about a millisecond, which small inputs should be spared. */
export function loadKernel(): Kernel | undefined {
  // Typed arrays have the byte order of the machine, and WebAssembly always has the one order.
  if (hasTried || !IS_LITTLE_ENDIAN) return kernel;
  hasTried = true;
  try {
    const compiled = new WebAssembly.Module(Buffer.from(SIMD_KERNEL, "base64"));
    kernel = new Kernel(new WebAssembly.Instance(compiled).exports);
  } catch {
    // WebAssembly or SIMD may be missing or forbidden, or the address space may be limited.
  }
  return kernel;
}
