import { isUtf8 } from "node:buffer";
import { badOption, locate } from "../../../errors/millrace-error.js";
import { Decoder } from "../../../io/decoder.js";
import { type Packing, Unpacker } from "../../../io/unpacker.js";
import type { InputFile, Origin } from "../../../records/origin.js";
import type { Batch, Host, Step, Work } from "../../../stream/step.js";
import { isContinuationByte, textToBytes, unfinishedLength } from "../../../text/utf8.js";
import { type Framer, framerFor } from "../framing/framers.js";
import { MultilineScanner } from "../framing/multiline-scanner.js";
import { Backoff } from "../simd/backoff.js";
import type { BadRecords } from "./bad-records.js";
import { InputCheck } from "./input-check.js";
import type { Boundary, ReadContext, ReaderChoice, Scanner } from "./reader-definition.js";
import { RowCollector } from "./row-collector.js";
import { LineSkipper, ScanBuffer } from "./scan-buffer.js";

/** A larger chunk is taken in pieces of this size, so that batches stay small. */
const PIECE_SIZE = 1 << 16;

/**
 * The fast path is so quick that the cost of each batch matters, so it takes larger pieces. The text
 * of one must stay under 128 KiB, from where on V8 is slow to make room for a string.
 */
const FAST_PIECE_SIZE = 120 << 10;

/** Fewer bytes than this do not repay the fast path. */
const SHORT_PIECE = 1 << 12;

/** When the fast path keeps refusing pieces, it is skipped for up to this many in a row. */
const LONGEST_PAUSE = 15;

export interface InputSetup {
  /** How far the job has read; it goes on from the inputs before this one. */
  readonly input: Origin;
  readonly packing: Packing;
  readonly badRecords: BadRecords;
}

/**
 * Reads one input. Its bytes become rows in four steps:
 *
 * 1. The `Unpacker` runs the prepipe and decompresses.
 * 2. The `Decoder` turns bytes into text.
 * 3. The format's `Scanner` finds the records; the `ScanBuffer` keeps the unfinished one for it.
 * 4. The `RowCollector` cleans, numbers and batches the rows.
 *
 * Ordinary records in UTF-8 skip the second step: see `Scanner.scanBytes`.
 */
export class ReaderStep implements Step {
  private readonly unpacker: Unpacker;
  private readonly decoder: Decoder;
  private readonly scanner: Scanner;
  private readonly buffer: ScanBuffer;
  private readonly rows: RowCollector;
  private readonly titleLines: LineSkipper;
  private readonly check: InputCheck;
  private readonly framer: Framer | undefined;
  private readonly fastPath = new Backoff(LONGEST_PAUSE);
  private hasStarted = false;

  constructor(
    private readonly reader: ReaderChoice,
    host: Host,
    { input, packing, badRecords }: InputSetup,
  ) {
    const { definition, options } = reader;
    if (!definition.create) throw new Error(`${definition.name} is binary; see openReader`);
    const { framing, multilineStart } = options;
    if (multilineStart && framing !== "lines") {
      throw badOption(`${definition.name}: multilineStart goes only with the framing lines`);
    }
    // Looking for signs of compression would run the first short chunks together.
    const compression = packing.compression ?? (framing === "chunks" ? "none" : undefined);
    this.unpacker = new Unpacker({ ...packing, compression });
    this.decoder = new Decoder(options.encoding);
    this.rows = new RowCollector(reader, host, input, badRecords);
    const createScanner = (context: ReadContext): Scanner => definition.create(options, context);
    this.scanner = multilineStart
      ? new MultilineScanner(multilineStart, options, this.rows, createScanner)
      : createScanner(this.rows);
    if (framing !== "lines") {
      this.framer = framerFor(framing, options.maxRecordBytes, this.rows, (message) => {
        this.scanMessage(message);
      });
    }
    this.buffer = new ScanBuffer(this.scanner, options.maxRecordBytes, this.rows);
    this.titleLines = new LineSkipper(options.skipLines, this.rows);
    this.check = new InputCheck(this.scanner, options, this.rows);
  }

  /** The line at which the unread text starts. */
  get line(): number {
    return this.rows.line;
  }

  set line(line: number) {
    this.rows.line = line;
  }

  /** How many of the last whole lines belong to a record that has not been given out. */
  get heldLines(): number {
    const { line } = this.rows;
    return line - (this.scanner.heldFromLine ?? line) + this.buffer.lineEnds;
  }

  /** Whether it has copied all that it needs of the chunks so far, so that they may be overwritten. */
  get hasCopiedInput(): boolean {
    return this.unpacker.passesThrough && this.decoder.isUtf8 && !this.framer;
  }

  /** See `RowCollector.continueAs`. */
  continueAs(file: InputFile): void {
    this.rows.continueAs(file);
  }

  /** See `Scanner.releaseHeld`. */
  releaseHeld(): Work<Batch> {
    return this.deliver(() => this.scanner.releaseHeld?.());
  }

  /**
   * The boundary, if the bytes written so far end between two records, where the input can be cut.
   */
  boundary(): Boundary | undefined {
    const isPastStart = this.decoder.canBeCut && !this.titleLines.isSkipping;
    const holdsNothing = this.buffer.isEmpty && this.rows.canBeCut && !this.framer;
    const boundary = isPastStart && holdsNothing ? this.scanner.boundary?.() : undefined;
    // There is no boundary within the first lines, which `InputCheck` must see together. An input
    // that is not cut at line ends is exempt.
    if (!boundary || (boundary.delimiter === "\n" && !this.check.isDone)) return undefined;
    return { ...boundary, state: JSON.stringify([boundary.state, this.rows.state]) };
  }

  write(chunk: Buffer | string): Work<Batch> {
    return this.read(this.unpacker.write(chunk));
  }

  *end(): Work<Batch> {
    yield* this.read(this.unpacker.end());
    yield* this.deliver(() => {
      if (this.framer) this.framer.end();
      else this.scanText(Buffer.alloc(0), true);
      this.rows.end();
    });
    this.close();
  }

  /** Gives the last warnings here, since an early stop skips `end`. It may be called again. */
  close(): void {
    this.unpacker.close();
    this.check.checkSample();
    this.rows.close();
  }

  private *read(unpacked: Work<Buffer | string>): Work<Batch> {
    const { name } = this.rows.file;
    const { rejects } = this.reader.options;
    if (!this.hasStarted && rejects && name !== undefined) rejects.refuseIfInput(name);
    this.hasStarted = true;
    try {
      for (const chunk of unpacked) {
        if (chunk instanceof Promise) yield chunk;
        else yield* this.readChunk(chunk);
      }
    } catch (error) {
      throw locate(error, { file: name });
    }
  }

  private *readChunk(chunk: Buffer | string): Work<Batch> {
    for (let at = 0; at < chunk.length;) {
      yield* this.deliver(() => {
        at += this.scanPiece(chunk, at);
      });
    }
  }

  /** Runs a scan, and gives out its rows. */
  private *deliver(scan: () => void): Work<Batch> {
    const { rows } = this;
    try {
      scan();
    } catch (error) {
      // Rows that were read before the failure still go out.
      yield* rows.flush();
      throw locate(error, { file: rows.file.name, line: rows.line });
    }
    yield* rows.flush();
  }

  /** Scans a piece of a chunk, and gives its length. */
  private scanPiece(chunk: Buffer | string, start: number): number {
    if (this.framer) {
      this.framer.write(typeof chunk === "string" ? textToBytes(chunk) : chunk);
      return chunk.length;
    }
    if (typeof chunk === "string") {
      this.scanText(chunk.slice(start, start + PIECE_SIZE));
      return PIECE_SIZE;
    }
    const isPastTop = this.titleLines.isDone && this.check.isDone;
    if (isPastTop && chunk.length - start >= SHORT_PIECE && this.fastPath.isDue()) {
      const taken = this.scanBytes(chunk.subarray(start));
      this.fastPath.note(taken > 0);
      if (taken > 0) return taken;
    }
    // The first lines of an input are always read as text. In a long input that piece is kept
    // short, so that the fast path starts soon.
    const isAtTop = !this.check.isDone && chunk.length - start > PIECE_SIZE;
    const piece = chunk.subarray(start, start + (isAtTop ? SHORT_PIECE : PIECE_SIZE));
    this.scanText(piece);
    return piece.length;
  }

  /** Offers a piece of some bytes to the scanner's fast path, and gives how many are dealt with. */
  private scanBytes(bytes: Buffer): number {
    if (!this.scanner.scanBytes) return 0;
    // A character may have begun in the chunk before.
    let start = 0;
    while (start < 3 && isContinuationByte(bytes[start])) start++;
    if (start > 0) this.scanText(bytes.subarray(0, start));
    // Pieces of equal size leave no small one at the end.
    const size = Math.ceil(bytes.length / Math.ceil(bytes.length / FAST_PIECE_SIZE));
    const piece = bytes.subarray(start, size - unfinishedLength(bytes.subarray(0, size)));
    if (!this.decoder.isAtUtf8Character || !isUtf8(piece)) return start;
    const taken = start + this.buffer.scanBytes(piece);
    if (taken === start) return start;
    // A record that the end of the piece has cut off starts the next piece.
    if (size < bytes.length && size - taken < SHORT_PIECE) return taken;
    const rest = bytes.subarray(taken, Math.min(size, taken + PIECE_SIZE));
    this.scanText(rest);
    return taken + rest.length;
  }

  /** A message counts as one line. It is scanned as a last text, so it cannot run into the next. */
  private scanMessage(bytes: Buffer): void {
    const { rows, scanner } = this;
    const { line } = rows;
    const text = this.decoder.decode(bytes, true);
    if (scanner.scanMessage) scanner.scanMessage(text);
    else scanner.scan(scanner.prepare?.(`${text}\n`, true) ?? `${text}\n`, true);
    rows.line = line + 1;
  }

  private scanText(piece: Buffer | string, isLast = false): void {
    const { decoder, check } = this;
    const text = this.titleLines.skip(decoder.decode(piece, isLast));
    const badAt = check.hasWarnedOfBytes ? -1 : decoder.findBad(text);
    if (badAt >= 0) {
      // Scanning the text before the bad bytes counts its lines, which the warning needs.
      this.scan(text.slice(0, badAt), false);
      check.warnOfBadBytes(decoder, this.rows.line + this.buffer.lineEnds);
    }
    this.scan(badAt < 0 ? text : text.slice(badAt), isLast);
    if (isLast) check.checkSample();
  }

  private scan(text: string, isLast: boolean): void {
    this.check.addToSample(text);
    this.buffer.scan(this.scanner.prepare?.(text, isLast) ?? text, isLast);
    this.check.checkSampleIfComplete();
  }
}
