import { appendFile, writeFile } from "node:fs/promises";
import { resolve } from "node:path";
import { ioError } from "../../../errors/io-error.js";
import { badOption, type MillraceError } from "../../../errors/millrace-error.js";
import { type PieceCompressor, pieceCompressorFor } from "../../../io/codecs/compress-step.js";
import { refuseUrlAsOutput } from "../../../io/http/url.js";
import { isSameFile } from "../../../io/input-guard.js";
import * as type from "../../../options/option-types.js";
import type { OptionType } from "../../../options/options.js";
import { checkFile, type Sandbox } from "../../../sandbox/gate.js";

/** The files that stages have named but not yet emptied, by their full paths. */
const unstarted = new Map<string, RejectsFile>();
const MOST_UNSTARTED = 1000;

/** While `sharingRejects` runs, the files that its earlier calls have named. */
let shared: Map<string, RejectsFile> | undefined;

/** Makes stages that add to the files of rejects in `known`, as the stages for each file of gulp do. */
export function sharingRejects<Stages>(
  known: Map<string, RejectsFile>,
  make: () => Stages,
): Stages {
  const outer = shared;
  shared = known;
  try {
    return make();
  } finally {
    shared = outer;
  }
}

/** Where bad records go. The stages of one job share it, so that it is emptied only once. */
export class RejectsFile {
  private unwritten = "";
  private hasStarted = false;
  private keepsOldEntries = false;
  /** Several readers may share the file, so each write waits for the one before. */
  private written = Promise.resolve();
  private readonly compress: PieceCompressor;

  private constructor(
    private readonly path: string,
    private readonly fullPath: string,
  ) {
    this.compress = pieceCompressorFor(path);
  }

  /** A pipeline's stages are all made before any of them runs, so they get the same object. */
  static at(path: string): RejectsFile {
    refuseUrlAsOutput(path);
    const fullPath = resolve(path);
    const known = shared ?? unstarted;
    const file = known.get(fullPath) ?? new RejectsFile(path, fullPath);
    known.set(fullPath, file);
    // Stages that are made and never run must not pile up in a server.
    if (unstarted.size > MOST_UNSTARTED) unstarted.delete([...unstarted.keys()][0]);
    return file;
  }

  /** Behind a checkpoint, the records that an earlier run rejected will not come again. */
  keepOldEntries(): void {
    this.keepsOldEntries = true;
  }

  add({ file, line, reason, text }: MillraceError, field?: string): void {
    const entry = { file: file ?? "(stdin)", line, field, reason, text };
    this.unwritten += `${JSON.stringify(entry)}\n`;
  }

  /** Writes what was added, if there is anything to do. */
  flush(sandbox: Sandbox | undefined): Promise<void> | undefined {
    const { path, fullPath, unwritten, hasStarted } = this;
    if (hasStarted && unwritten === "") return undefined;
    checkFile(fullPath, sandbox);
    if (!hasStarted) unstarted.delete(fullPath);
    this.unwritten = "";
    this.hasStarted = true;
    const write = hasStarted || this.keepsOldEntries ? appendFile : writeFile;
    this.written = this.written.then(async () =>
      write(fullPath, await this.compress(Buffer.from(unwritten))),
    );
    return this.written.catch((cause: unknown) => {
      throw ioError("write", path, cause);
    });
  }

  /** Throws if the file of rejects is this input file, which writing it would empty. */
  refuseIfInput(input: string): void {
    if (isSameFile(this.path, input)) {
      throw badOption(`rejects (--rejects) would overwrite the input ${input}`);
    }
  }
}

export const rejectsFile: OptionType<string | URL, RejectsFile> = {
  placeholder: "file",
  // A command line makes the object at once, so that all its readers share it. Programs never see it.
  parse: (word) => RejectsFile.at(word) as unknown as string,
  check: (value) => (value instanceof RejectsFile ? value : RejectsFile.at(type.path.check(value))),
};
