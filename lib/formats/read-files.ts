import { locate } from "../errors/millrace-error.js";
import { Download } from "../io/http/download.js";
import { allowedUrl, isUrl } from "../io/http/url.js";
import {
  type ByteInput,
  checkInput,
  type InputSource,
  localPath,
  localPaths,
  nameOf,
  openInput,
} from "../io/input.js";
import { openPrepiped, type Prepipe, prepipeOf } from "../io/prepipe.js";
import { NOT_PACKED, type Packing, packingOf } from "../io/unpacker.js";
import { type Origin, startOfInput } from "../records/origin.js";
import type { PlainRecord } from "../records/plain-values.js";
import { isStandardInput, STANDARD_INPUT_PATH } from "../stream/pipes.js";
import * as type from "../options/option-types.js";
import { checkArgument, type OptionBag } from "../options/options.js";
import { checkFile, checkOwnFile, type Sandbox } from "../sandbox/gate.js";
import { type Settings, splitSettings, type StageOptions } from "../stream/settings.js";
import { Stage } from "../stream/stage.js";
import { awaited, type Batch, type Host, type Step, type Work } from "../stream/step.js";
import type { RecordSource } from "../stream/streams.js";
import { type AnyReaderStep, openAnyReader } from "./auto/auto-step.js";
import { announce, type Guess } from "./auto/guess.js";
import { canBeReadTwice, guessInput } from "./auto/guess-input.js";
import type { SampleSource } from "./auto/trial.js";
import { checkOptionNames, chooseReader, READERS, type ReadOptions } from "./choice.js";
import type { FilePart } from "./core/binary/binary-reader.js";
import { BinaryStep } from "./core/binary/binary-step.js";
import { BadRecords } from "./core/reading/bad-records.js";
import type { ReaderChoice } from "./core/reading/reader.js";
import { rejectsFile } from "./core/reading/rejects-file.js";

/** Reads files one after another. Each has its own header, and `NR` counts through them all. */
export function readFiles<R = PlainRecord>(
  paths: string | URL | readonly (string | URL)[],
  options?: ReadOptions & StageOptions,
): RecordSource<R>;
export function readFiles(given: unknown, options?: object): Stage {
  const { settings, rest } = splitSettings("readFiles", options);
  const files = filesToRead("readFiles", given, rest);
  return new Stage({
    from: "nothing",
    to: "records",
    settings,
    paths: localPaths(files.map(({ source }) => source)),
    steps: (host) => [new FilesStep(files, host)],
  });
}

/** Checks the paths and the readers' options that a program gave to the function `owner`. */
export function filesToRead(
  owner: string,
  given: unknown,
  options: OptionBag,
): (FileToRead & { source: string })[] {
  const rest = { ...options };
  checkOptionNames(owner, rest, READERS);
  // All the files share one file of rejects.
  if (rest.rejects !== undefined) {
    rest.rejects = checkArgument(owner, "rejects", rejectsFile, rest.rejects);
  }
  const names = [given]
    .flat()
    .map((name) => (name instanceof URL && isUrl(name.href) ? name.href : name));
  const paths = checkArgument(owner, "each path", type.listOf(type.path), names);
  return paths.map((source) => ({
    source,
    reader: chooseReader(rest, isUrl(source) ? source : localPath(source)),
    isOwn: true,
  }));
}

export interface FileToRead {
  readonly source: InputSource;
  /** The name for `FILENAME` and for messages, if it is not that of the source. */
  readonly name?: string;
  readonly reader: ReaderChoice;
  /** It is an input of the job itself, and not one that a verb named, so a sandbox lets it be read. */
  readonly isOwn?: boolean;
  /** The only parts of the file to read, from `listFileParts`. Their rows are numbered from 1. */
  readonly parts?: readonly FilePart[];
  /** Opens the source for its unpacked bytes, where another thread does the unpacking. */
  readonly openUnpacked?: (packing: Packing) => UnpackedInput;
}

export interface UnpackedInput extends ByteInput {
  /** How much of the compressed file has been taken. */
  readonly bytesRead: number;
}

/** Throws unless the sandbox, if there is one, lets all the files be read. */
export function checkFilesAllowed(
  files: readonly FileToRead[],
  sandbox: Sandbox | undefined,
): void {
  if (!sandbox) return;
  for (const { source, isOwn } of files) {
    if (typeof source !== "string") continue;
    if (isUrl(source)) allowedUrl(source, { sandbox });
    (isOwn ? checkOwnFile : checkFile)(localPath(source), sandbox);
  }
}

/** What a worker needs to read only some of the files of a job. */
interface WorkerContext {
  /** The `FILENUM` of the first of them. */
  readonly number: number;
  readonly badRecords: BadRecords;
}

/**
 * Reads the rows of some files. Local ones are checked first, so a missing one fails before any
 * output.
 */
export class FilesStep implements Step {
  readonly isSatisfied = true;
  /** The bytes taken so far, before decompression. */
  bytesRead = 0;
  /** What `bytesRead` will come to, or 0 if that is not known. */
  totalBytes = 0;
  readonly input = startOfInput();
  private readonly badRecords: BadRecords;
  private bytes: ByteInput | undefined;
  private step: AnyReaderStep | undefined;

  constructor(
    private readonly files: readonly FileToRead[],
    private readonly host: Host,
    private readonly worker?: WorkerContext,
  ) {
    this.badRecords = worker?.badRecords ?? new BadRecords(host);
    // A file or a prepipe that is not allowed is refused when the stage is made.
    checkFilesAllowed(files, host.settings.sandbox);
    for (const { source, reader } of files) {
      prepipeOf(reader.options, host.settings);
      if (typeof source === "string" && isUrl(source)) allowedUrl(source, host.settings);
    }
  }

  write(): Work<Batch> {
    return [];
  }

  *end(): Work<Batch> {
    yield this.checkFiles();
    const { input } = this;
    try {
      for (const [index, file] of this.files.entries()) {
        const name = file.name ?? nameOf(file.source);
        input.file = { name, number: (this.worker?.number ?? 1) + index, recordsBefore: input.nr };
        const reader = file.reader.auto
          ? yield* awaited(this.guessBeforeOpening(file))
          : file.reader;
        yield* this.read({ ...file, reader }, input);
      }
    } catch (error) {
      throw locate(error, { file: input.file?.name });
    } finally {
      this.close();
    }
  }

  close(): void {
    this.closeFile();
    this.badRecords.reportCount();
  }

  private closeFile(): void {
    this.bytes?.close();
    this.step?.close();
  }

  private async checkFiles(): Promise<void> {
    let total = 0;
    for (const { source, reader } of this.files) {
      if (typeof source !== "string") {
        if (isStandardInput(source)) reader.options.rejects?.refuseIfInput(STANDARD_INPUT_PATH);
        continue;
      }
      if (isUrl(source)) continue;
      const size = await checkInput(source);
      reader.options.rejects?.refuseIfInput(localPath(source));
      if (!prepipeOf(reader.options, this.host.settings)) total += size;
    }
    this.totalBytes = total;
  }

  /**
   * Guesses how to read a file before opening it for real, so that a binary one need not be held in
   * memory.
   */
  private async guessBeforeOpening(file: FileToRead): Promise<ReaderChoice> {
    const { host } = this;
    if (!(await canBeReadTwice(file.source, file.reader, host.settings))) return file.reader;
    const guess = await guessReader(file, host.settings);
    announce(guess, host);
    return guess.reader;
  }

  private *read({ source, reader, parts, openUnpacked }: FileToRead, input: Origin): Work<Batch> {
    const { host, badRecords } = this;
    const { prepipe, ...rest } = packingOf(reader.options, host.settings, nameOf(source));
    // The prepipe is run here, where its output can be waited for.
    const packing = { ...rest, prepipe: undefined };
    const unpacked = openUnpacked?.(packing);
    const setup = { input, packing: unpacked ? NOT_PACKED : packing, badRecords };
    const step = (this.step = openAnyReader(reader, host, setup));
    if (step instanceof BinaryStep && typeof source === "string" && !prepipe && !unpacked) {
      if (yield* step.readInPlace(source, parts, (size) => (this.bytesRead += size))) {
        this.closeFile();
        return;
      }
    }
    const bytes = (this.bytes = unpacked ?? openBytes(source, prepipe, host.settings));
    for (let chunk; (chunk = yield* awaited(bytes.next()));) {
      this.bytesRead = unpacked?.bytesRead ?? this.bytesRead + chunk.length;
      yield* step.write(chunk);
      if ("hasCopiedInput" in step && step.hasCopiedInput) bytes.recycle?.(chunk);
    }
    yield* step.end();
    this.closeFile();
  }
}

function openBytes(
  source: InputSource,
  prepipe: Prepipe | undefined,
  settings: Settings,
): ByteInput {
  const isRemote = typeof source === "string" && isUrl(source);
  const opened = isRemote ? new Download(source, settings) : source;
  return prepipe ? openPrepiped(opened, prepipe) : openInput(opened);
}

/** Samples an input as the option `auto` does. Of a pipe, it uses up what it reads. */
export async function guessReader(input: FileToRead, settings: Settings): Promise<Guess> {
  const { source, reader } = input;
  if (typeof source === "string" && !isUrl(source)) await checkInput(source);
  const readAgain: SampleSource = (trialReader, host) => {
    const step = new FilesStep([{ ...input, reader: trialReader }], host);
    return { work: step.end(), close: step.close.bind(step) };
  };
  const file = (await canBeReadTwice(source, reader, settings)) ? readAgain : undefined;
  const bytes = openBytes(source, prepipeOf(reader.options, settings), settings);
  return guessInput({ name: nameOf(source), bytes, file }, reader, settings);
}
