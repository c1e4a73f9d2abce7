import { ioError } from "../../../errors/io-error.js";
import { nameOf } from "../../../io/input.js";
import { compressionOfBytes } from "../../../io/codecs/compression.js";
import { isUrl } from "../../../io/http/url.js";
import { openRandomAccess, type RandomAccess } from "../../../io/random-access.js";
import { binaryFormatOf, isZip, SIGNATURE_SIZE } from "../../../io/signatures.js";
import { Spool } from "../../../io/spool.js";
import { Unpacker } from "../../../io/unpacker.js";
import { awaited, type Batch, type Host, type Step, type Work } from "../../../stream/step.js";
import { badOption, type MillraceError } from "../../../errors/millrace-error.js";
import type {
  BadRecord,
  BinaryReaderDefinition,
  ReaderChoice,
} from "../reading/reader-definition.js";
import type { InputSetup } from "../reading/reader-step.js";
import { RowCollector } from "../reading/row-collector.js";
import {
  BATCH_END,
  type BinaryReader,
  type FilePart,
  type Reading,
  type StreamDecoder,
} from "./binary-reader.js";
import { asDamage } from "./damage.js";

/** Enough for a reader to tell whether it can decode an input as it comes. */
const HEAD_SIZE = 8;

/**
 * Notes when a bad record or a warning is being reported. An error thrown then comes from the
 * report, and must not be described as damage in the input.
 */
class BinaryRows extends RowCollector {
  /** It stays set if the report throws. */
  isReporting = false;

  override refuse(record: BadRecord): void {
    this.isReporting = true;
    super.refuse(record);
    this.isReporting = false;
  }

  override warn(warning: MillraceError): void {
    this.isReporting = true;
    super.warn(warning);
    this.isReporting = false;
  }
}

/** Reads one input in a binary format: a file by random access, or the bytes that are written to it. */
export class BinaryStep implements Step {
  private readonly unpacker: Unpacker;
  private readonly rows: BinaryRows;
  private readonly reader: BinaryReader;
  private readonly spool = new Spool();
  private head: Buffer | undefined = Buffer.alloc(0);
  private decoder: StreamDecoder | undefined;
  private file: RandomAccess | undefined;
  private isClosed = false;

  constructor(
    private readonly choice: ReaderChoice & { definition: BinaryReaderDefinition },
    private readonly host: Host,
    private readonly setup: InputSetup,
  ) {
    this.unpacker = new Unpacker({ ...setup.packing, isBinary: true });
    this.rows = new BinaryRows(choice, host, setup.input, setup.badRecords);
    this.reader = choice.definition.open(choice.options, this.rows);
  }

  write(chunk: Buffer | string): Work<Batch> {
    if (typeof chunk === "string") {
      const reason = `${this.title} is binary, but the stream gives text`;
      throw badOption(reason, "Read the source without an encoding.");
    }
    return this.batchesOf(this.take(this.unpacker.write(chunk)));
  }

  *end(): Work<Batch> {
    yield* this.batchesOf(this.take(this.unpacker.end()));
    yield* this.batchesOf(this.finish());
    yield* this.batchesOf(this.endRows());
    this.close();
  }

  /**
   * Reads a file or a URL, or some parts of it, in place of `write` and `end`. It gives false, and
   * reads nothing, if the input has to be taken in order. `onRead` is told of the bytes taken.
   */
  *readInPlace(
    name: string,
    parts: readonly FilePart[] | undefined,
    onRead: (size: number) => void,
  ): Generator<Batch | Promise<unknown>, boolean> {
    const file = yield* awaited(this.openInPlace(name));
    // Reading it all in place of some parts would give their records more than once.
    if (!file && parts) throw ioError("read", nameOf(name), "it can no longer be read in parts");
    if (!file) return false;
    yield* this.batchesOf(this.readFile(file, parts, onRead));
    yield* this.batchesOf(this.endRows());
    return true;
  }

  /** The parts of a file that can be read alone, if it has any. */
  async listParts(name: string): Promise<FilePart[] | undefined> {
    const { parts } = this.reader;
    const file = parts && (await this.openInPlace(name));
    return (
      file &&
      parts.list(file).catch((cause: unknown) => {
        throw asDamage(cause, this.title, { file: this.rows.file.name });
      })
    );
  }

  close(): void {
    this.isClosed = true;
    this.unpacker.close();
    this.reader.close?.();
    this.spool.close();
    this.file?.close();
    this.rows.close();
  }

  private get title(): string {
    return this.choice.definition.format.binary?.title ?? this.choice.definition.format.name;
  }

  private async openInPlace(name: string): Promise<RandomAccess | undefined> {
    const { compression = "none" } = this.setup.packing;
    // A format without parts needs all its bytes, which one request fetches best.
    if (compression !== "none" || (isUrl(name) && !this.reader.parts)) return undefined;
    const file = (this.file = await openRandomAccess(name, this.host.settings));
    if (this.isClosed) file?.close();
    if (!file || this.isClosed) return undefined;
    const head = await file.read(0, Math.min(file.size, SIGNATURE_SIZE));
    const isPlain =
      binaryFormatOf(head) ?? (isZip(head) || compressionOfBytes(head, true) === "none");
    if (isPlain && !this.reader.streamDecoder?.(head)) return file;
    file.close();
    return undefined;
  }

  private *readFile(
    file: RandomAccess,
    only: readonly FilePart[] | undefined,
    onRead: (size: number) => void,
  ): Reading {
    const { parts } = this.reader;
    if (!parts) {
      const read = (position: number, length: number): Promise<Buffer> => {
        onRead(length);
        return file.read(position, length);
      };
      yield* this.reader.readFile({ size: file.size, read, close: () => undefined });
      return;
    }
    for (const part of only ?? (yield* awaited(parts.list(file)))) {
      yield* parts.read(file, part);
      onRead(part.size);
    }
  }

  private *take(unpacked: Work<Buffer | string>): Reading {
    for (const chunk of unpacked) {
      if (chunk instanceof Promise) yield chunk;
      else if (typeof chunk !== "string") yield* this.route(chunk, false);
    }
  }

  private *route(chunk: Buffer, isLast: boolean): Reading {
    let bytes = chunk;
    if (this.head) {
      bytes = this.head = Buffer.concat([this.head, chunk]);
      if (bytes.length < HEAD_SIZE && !isLast) return;
      this.head = undefined;
      this.decoder = this.reader.streamDecoder?.(bytes.subarray(0, SIGNATURE_SIZE));
    }
    if (this.decoder) yield* this.decoder.write(bytes);
    else this.spool.add(bytes);
  }

  private *finish(): Reading {
    yield* this.route(Buffer.alloc(0), true);
    yield* this.decoder?.end() ?? this.reader.readFile(this.spool);
  }

  private *endRows(): Reading {
    this.rows.end();
    yield BATCH_END;
  }

  private *batchesOf(reading: Reading): Work<Batch> {
    const { rows } = this;
    try {
      for (const output of reading) {
        if (output === BATCH_END) yield* rows.flush();
        else yield output;
      }
    } catch (cause) {
      // Rows that were read before the failure still go out.
      yield* rows.flush();
      throw rows.isReporting ? cause : asDamage(cause, this.title, { file: rows.file.name });
    }
  }
}
