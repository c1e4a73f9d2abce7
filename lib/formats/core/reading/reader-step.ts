import { locate } from "../../../errors/millrace-error.js";
import { Decoder } from "../../../io/decoder.js";
import { type Packing, Unpacker } from "../../../io/unpacker.js";
import type { Origin } from "../../../records/origin.js";
import type { Batch, Host, Step, Work } from "../../../stream/step.js";
import type { BadRecords } from "./bad-records.js";
import { InputCheck } from "./input-check.js";
import type { Boundary, ReaderChoice, Scanner } from "./reader-definition.js";
import { RowCollector } from "./row-collector.js";
import { LineSkipper, ScanBuffer } from "./scan-buffer.js";

/** A larger chunk is taken in pieces of this size, so that batches stay small. */
const PIECE_SIZE = 1 << 16;

interface InputSetup {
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
 * 4. The `RowCollector` types, numbers and batches the rows.
 */
export class ReaderStep implements Step {
  private readonly unpacker: Unpacker;
  private readonly decoder: Decoder;
  private readonly scanner: Scanner;
  private readonly buffer: ScanBuffer;
  private readonly rows: RowCollector;
  private readonly titleLines: LineSkipper;
  private readonly check: InputCheck;
  private hasStarted = false;

  constructor(
    private readonly reader: ReaderChoice,
    host: Host,
    { input, packing, badRecords }: InputSetup,
  ) {
    const { definition, options } = reader;
    this.unpacker = new Unpacker(packing);
    this.decoder = new Decoder(options.encoding);
    this.rows = new RowCollector(reader, host, input, badRecords);
    this.scanner = definition.create(options, this.rows);
    this.buffer = new ScanBuffer(this.scanner, options.maxRecordBytes, this.rows);
    this.titleLines = new LineSkipper(options.skipLines, this.rows);
    this.check = new InputCheck(this.scanner, options, this.rows);
  }

  /** The line at which the unread text starts. */
  get line(): number {
    return this.rows.line;
  }

  /** Says so if the bytes written so far end between two records, where the input can be cut. */
  boundary(): Boundary | undefined {
    const isPastStart = this.decoder.canBeCut && !this.titleLines.isSkipping;
    const boundary = isPastStart && this.buffer.isEmpty ? this.scanner.boundary?.() : undefined;
    // The first lines are checked together. Without line ends, there is nothing in them to check.
    if (!boundary || (boundary.delimiter === "\n" && !this.check.isDone)) return undefined;
    return { ...boundary, state: JSON.stringify([boundary.state, this.rows.state]) };
  }

  write(chunk: Buffer | string): Work<Batch> {
    return this.read(this.unpacker.write(chunk));
  }

  *end(): Work<Batch> {
    yield* this.read(this.unpacker.end());
    yield* this.readPiece(Buffer.alloc(0), true);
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
    if (!this.hasStarted && rejects && name !== undefined) rejects.refuseToBe(name);
    this.hasStarted = true;
    try {
      for (const chunk of unpacked) {
        if (chunk instanceof Promise) yield chunk;
        else for (const piece of piecesOf(chunk)) yield* this.readPiece(piece, false);
      }
    } catch (error) {
      throw locate(error, { file: name });
    }
  }

  private *readPiece(piece: Buffer | string, isLast: boolean): Work<Batch> {
    const { rows } = this;
    try {
      this.decodeAndScan(piece, isLast);
    } catch (error) {
      // Rows that were read before the failure still go out.
      yield* rows.flush();
      throw locate(error, { file: rows.file.name, line: rows.line });
    }
    yield* rows.flush();
  }

  private decodeAndScan(piece: Buffer | string, isLast: boolean): void {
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

function* piecesOf(chunk: Buffer | string): Iterable<Buffer | string> {
  for (let at = 0; at < chunk.length; at += PIECE_SIZE) {
    const end = at + PIECE_SIZE;
    yield typeof chunk === "string" ? chunk.slice(at, end) : chunk.subarray(at, end);
  }
}
