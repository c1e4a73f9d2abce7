// Reads a stretch of a file, as if all before it had been read.
import { MillraceError } from "../../errors/millrace-error.js";
import type { Boundary, ReaderChoice } from "../../formats/core/reading/reader-definition.js";
import { ReaderStep } from "../../formats/core/reading/reader-step.js";
import { packingOf } from "../../io/unpacker.js";
import type { Origin } from "../../records/origin.js";
import type { Settings } from "../../stream/settings.js";
import { awaited, type Batch, type Work } from "../../stream/step.js";
import type { ByteRanges } from "./byte-ranges.js";
import { type Outbox, READER, StoppedAtRecord } from "./reporting.js";

/** Reads end at multiples of this, so that batches end where they do on one thread. */
const READ_SIZE = 1 << 19;

/** Most records are shorter than this. */
const LOOKAHEAD = 1 << 13;

/** After so many delimiters inside one record, the rest of it is read in larger steps. */
const SINGLE_STEPS = 1000;

export interface OpenedInput {
  readonly name: string;
  readonly number: number;
  readonly reader: ReaderChoice;
  readonly settings: Settings;
  readonly bytes: ByteRanges;
}

export class RangeReader {
  position = 0;
  isAtEnd = false;
  readonly input: Origin;
  private readonly step: ReaderStep;
  private spare: Buffer | undefined;
  private ahead = { position: 0, bytes: Buffer.alloc(0) as Buffer };

  constructor(
    private readonly file: OpenedInput,
    private readonly outbox: Outbox,
  ) {
    const { name, number, reader, settings } = file;
    const host = outbox.hostFor(READER, settings);
    this.input = { file: { name, number, recordsBefore: 0 }, nr: 0, line: 0 };
    this.step = new ReaderStep(reader, host, {
      input: this.input,
      packing: packingOf(reader.options, settings, name),
      badRecords: outbox.badRecordsFor(host),
    });
  }

  get line(): number {
    return this.step.line;
  }

  boundary(): Boundary | undefined {
    return this.step.boundary();
  }

  /** Learns the header and the like from the opening of the file, and goes on at `position`. */
  *jump(opening: Buffer, position: number): Work<never> {
    for (const output of this.step.write(opening)) if (output instanceof Promise) yield output;
    this.outbox.clear();
    this.input.nr = 0;
    this.position = position;
  }

  *readTo(end: number): Work<Batch> {
    while (this.position < end && !this.isAtEnd) {
      const length = Math.min(READ_SIZE - (this.position % READ_SIZE), end - this.position);
      // Reading into the same memory again keeps it in the cache, and spares the garbage collector.
      const spare = this.step.hasCopiedInput
        ? (this.spare ??= Buffer.allocUnsafe(READ_SIZE))
        : undefined;
      yield* this.write(yield* awaited(this.file.bytes.read(this.position, length, spare)));
    }
  }

  /** Reads on until a record ends and leaves the reader in this state, or to the end of the file. */
  *readToBoundary({ delimiter, state }: Boundary): Work<Batch> {
    for (let steps = 0; !this.isAtEnd; steps++) {
      if (steps > SINGLE_STEPS) yield* this.readTo(this.position + READ_SIZE);
      yield* this.readPast([delimiter]);
      if (this.boundary()?.state === state) return;
    }
  }

  /** Reads up to the end of the first of some delimiters. */
  *readPast(delimiters: readonly string[], limit = Infinity): Work<Batch> {
    const overlap = Math.max(...delimiters.map(({ length }) => length)) - 1;
    while (!this.isAtEnd && this.position < limit) {
      let bytes = this.ahead.bytes.subarray(this.position - this.ahead.position);
      if (bytes.length <= overlap) {
        bytes = yield* awaited(this.file.bytes.read(this.position, LOOKAHEAD));
        this.ahead = { position: this.position, bytes };
      }
      const end = endOfFirst(bytes, delimiters);
      // A delimiter may begin in the last bytes, so those wait for the next read.
      const safe = bytes.length > overlap ? bytes.length - overlap : bytes.length;
      yield* this.write(bytes.subarray(0, end ?? safe));
      if (end !== undefined) return;
    }
  }

  /**
   * Closes the reader, and drops the warnings that it gives on closing. They are about the whole
   * file, and are left to the part that reaches its end.
   */
  close(): void {
    const { length } = this.outbox.outputs;
    this.step.close();
    this.outbox.outputs.length = length;
  }

  *write(bytes: Buffer): Work<Batch> {
    this.position += bytes.length;
    this.isAtEnd = bytes.length === 0;
    yield* this.isAtEnd ? this.step.end() : this.step.write(bytes);
  }
}

/** The position after the first of some delimiters, if there is one. */
export function endOfFirst(bytes: Buffer, delimiters: readonly string[]): number | undefined {
  const ends = delimiters.flatMap((delimiter) => {
    const at = bytes.indexOf(delimiter);
    return at < 0 ? [] : [at + delimiter.length];
  });
  return ends.length > 0 ? Math.min(...ends) : undefined;
}

/** Whether an error is the input's fault. */
export function isBadInput(error: unknown): boolean {
  return error instanceof StoppedAtRecord || error instanceof MillraceError;
}
