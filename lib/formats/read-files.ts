import { type ByteInput, type InputSource, openInput } from "../io/input.js";
import { startOfInput } from "../records/origin.js";
import type { PlainRecord } from "../records/plain-values.js";
import * as type from "../stream/option-types.js";
import { splitSettings, type StageOptions } from "../stream/settings.js";
import { Stage } from "../stream/stage.js";
import { awaited, type Batch, type Host, type Step, type Work } from "../stream/step.js";
import type { RecordSource } from "../stream/streams.js";
import { chooseReader, type ReadOptions } from "./choice.js";
import { ReaderStep } from "./reading/reader-step.js";
import type { ReaderChoice } from "./reading/reader.js";

/** Reads files one after another. Each has its own header, and `NR` counts through them all. */
export function readFiles<R = PlainRecord>(
  paths: string | readonly string[],
  options?: ReadOptions & StageOptions,
): RecordSource<R>;
export function readFiles(paths: string | readonly string[], options?: object): Stage {
  const { settings, rest } = splitSettings("readFiles", options);
  const files = type
    .listOf(type.path)
    .check([paths].flat())
    .map((source) => ({ source, reader: chooseReader(rest, source) }));
  return new Stage({
    from: "nothing",
    to: "records",
    settings,
    steps: (host) => [new FilesStep(files, host)],
  });
}

export interface FileToRead {
  readonly source: InputSource;
  readonly reader: ReaderChoice;
}

/** A source of the rows in some files. */
export class FilesStep implements Step {
  readonly isSatisfied = true;
  private open: ByteInput | undefined;

  constructor(
    private readonly files: readonly FileToRead[],
    private readonly host: Host,
  ) {}

  write(): Work<Batch> {
    return [];
  }

  *end(): Work<Batch> {
    const input = startOfInput();
    for (const [index, { source, reader }] of this.files.entries()) {
      const bytes = (this.open = openInput(source));
      input.file = { name: bytes.name, number: index + 1, recordsBefore: input.nr };
      const step = new ReaderStep(reader, this.host, input);
      try {
        for (let chunk; (chunk = yield* awaited(bytes.next()));) yield* step.write(chunk);
        yield* step.end();
      } finally {
        bytes.close();
      }
    }
  }

  close(): void {
    this.open?.close();
  }
}
