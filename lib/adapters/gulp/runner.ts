// Runs files through fresh stages, and gathers what comes out as Vinyl files.
import { join } from "node:path";
import { type Duplex, Readable, type Transform } from "node:stream";
import { badOption, excerpt, MillraceError } from "../../errors/millrace-error.js";
import { type RejectsFile, sharingRejects } from "../../formats/core/reading/rejects-file.js";
import { divertingFiles } from "../../formats/outputs/diversion.js";
import { reportWarning } from "../../stream/host.js";
import { Stage } from "../../stream/stage.js";
import { convert, type Input, stagesFor } from "./conversion.js";
import { SideFiles } from "./side-files.js";
import { OutputStore } from "./output-store.js";

/** As much of a Vinyl file as the plugin uses. */
export interface File extends Input {
  readonly cwd: string;
  readonly base: string;
  readonly constructor: new (options: { cwd: string; base: string; path: string }) => File;
}

export interface Job {
  readonly makeStages: (
    file: File,
    outputName: string,
  ) => NodeJS.ReadWriteStream | NodeJS.ReadWriteStream[];
  /** If there is one, it is told of a bad file, and the task goes on. */
  readonly onBadFile: ((error: MillraceError) => void) | undefined;
}

/** One set of stages, with its inputs and the places of its outputs. */
export interface Run {
  /** The file that the stages are made for. The outputs are buffers or streams, as it is. */
  readonly first: File;
  readonly inputs: Iterable<Input> | AsyncIterable<Input>;
  /** The name of the main output, as far as it is known before the stages are. */
  readonly name: string;
  /** The file that takes the main output. */
  readonly mainFile: (stages: readonly Duplex[]) => File;
  /** Where the files of `split`, `tee` and redirects go. */
  readonly folder: string;
}

export class Runner {
  private readonly rejects = new Map<string, RejectsFile>();
  private readonly replaced = new Set<string>();
  /** The paths given out so far, each with the input whose side file it is, if it is one. */
  private readonly given = new Map<string, string | undefined>();

  constructor(
    private readonly job: Job,
    private readonly plugin: Transform,
  ) {}

  /** Pushes the files that come of a run. */
  async run(run: Run): Promise<void> {
    const { job, plugin } = this;
    const inputPath = run.first.path;
    const isStream = !Buffer.isBuffer(run.first.contents);
    const store = new OutputStore(isStream);
    const sideFiles = new SideFiles(store, this.replaced, (warning) => {
      reportWarning(plugin, warning);
    });
    const makeStages = (): ReturnType<Job["makeStages"]> =>
      sharingRejects(this.rejects, () =>
        divertingFiles(sideFiles, () => job.makeStages(run.first, run.name)),
      );
    const stages = stagesFor(run.first, makeStages, plugin, run.name);
    const converted = convert(run.inputs, stages);

    // The output can stream only if there is sure to be a main file. With side outputs or skipped
    // bad files, that is not known until the end.
    if (isStream && !job.onBadFile && !stages.some((stage) => Stage.hasSideEffects(stage))) {
      const contents = Readable.from(converted, { objectMode: false });
      contents.on("error", (error) => plugin.destroy(error));
      this.push(run.mainFile(stages), contents);
      return;
    }
    try {
      const main = store.contents();
      for await (const chunk of converted) main.add(Buffer.from(chunk));
      const isEmpty = sideFiles.files.size > 0 && !passesRecords(stages);
      if (!isEmpty) this.push(run.mainFile(stages), main.take());
      for (const [name, contents] of sideFiles.files) {
        this.push(newFile(run.first, join(run.folder, name)), contents.take(), inputPath);
      }
    } catch (error) {
      if (!job.onBadFile || !isFaultOfFile(error)) throw error;
      job.onBadFile(error);
    } finally {
      store.release();
    }
  }

  /** An input that comes again, as from a watcher, may give the same side files again. */
  private push(file: File, contents: Buffer | Readable, sideFileOf?: string): void {
    if (this.given.has(file.path) && this.given.get(file.path) !== sideFileOf) {
      throw badOption(
        `millrace/gulp: two outputs would be named ${excerpt(file.path)}`,
        "Name side outputs after the input, which the function that makes the stages is given.",
      );
    }
    this.given.set(file.path, sideFileOf);
    file.contents = contents;
    this.plugin.push(file);
  }
}

/** Cloning a file with stream contents would fork the stream, and the unread fork would stall it. */
export function newFile({ cwd, base, constructor }: File, path: string): File {
  return new constructor({ cwd, base, path });
}

/**
 * Whether any record reached the output. The number of bytes would not tell, since some writers
 * give a header or brackets for no records.
 */
function passesRecords(stages: readonly Duplex[]): boolean {
  const ours = stages.filter((stage) => stage instanceof Stage);
  return (ours.at(-1)?.counts.recordsOut ?? 1) > 0;
}

/** A mistake in the gulpfile would strike every file, and must fail the task. */
function isFaultOfFile(error: unknown): error is MillraceError {
  return error instanceof MillraceError && !["BAD_OPTION", "BAD_PROGRAM"].includes(error.code);
}
