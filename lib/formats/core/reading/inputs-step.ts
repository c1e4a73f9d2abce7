import { packingOf } from "../../../io/unpacker.js";
import { startOfInput } from "../../../records/origin.js";
import type { Batch, Host, Step, Work } from "../../../stream/step.js";
import { BadRecords } from "./bad-records.js";
import { type InputStep, openReader } from "./open-reader.js";
import type { ReaderChoice } from "./reader-definition.js";

const FILE_NAME = Symbol("file name");

/** An empty chunk that tells a reader's stage that the bytes after it are another file. */
export function fileStart(name: string): Buffer {
  return Object.assign(Buffer.alloc(0), { [FILE_NAME]: name });
}

/** Reads the bytes that are written to a stage: one input, or several parted by `fileStart`. */
export class InputsStep implements Step {
  private readonly input = startOfInput();
  private readonly badRecords: BadRecords;
  private current: InputStep;

  constructor(
    private readonly reader: ReaderChoice,
    private readonly host: Host,
  ) {
    this.badRecords = new BadRecords(host);
    this.current = this.open();
  }

  write(chunk: Buffer | string): Work<Batch> {
    const isFileStart = typeof chunk !== "string" && FILE_NAME in chunk;
    return isFileStart ? this.startFile(chunk[FILE_NAME] as string) : this.current.write(chunk);
  }

  *end(): Work<Batch> {
    yield* this.current.end();
    this.close();
  }

  close(): void {
    this.current.close();
    this.badRecords.reportCount();
  }

  private *startFile(name: string): Work<Batch> {
    const { input } = this;
    if (input.file) yield* this.current.end();
    input.file = { name, number: (input.file?.number ?? 0) + 1, recordsBefore: input.nr };
    this.current = this.open(name);
  }

  private open(name?: string): InputStep {
    const { reader, host, input, badRecords } = this;
    const packing = packingOf(reader.options, host.settings, name);
    return openReader(reader, host, { input, packing, badRecords });
  }
}
