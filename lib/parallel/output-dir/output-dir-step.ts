// Takes the writer's place in a job whose output is a folder of files with a manifest.
import {
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, join, resolve } from "node:path";
import { ioError } from "../../errors/io-error.js";
import { badOption } from "../../errors/millrace-error.js";
import type { WriterChoice } from "../../formats/core/writing/writer-definition.js";
import { WriterStep } from "../../formats/core/writing/writer-step.js";
import type { Origin } from "../../records/origin.js";
import { checkOwnFile } from "../../sandbox/gate.js";
import type { PartOffset, SplitStep } from "../../stream/splitting.js";
import { Batch, type Host, type Step, type Work } from "../../stream/step.js";
import { textToBytes } from "../../text/utf8.js";
import type { PartFile } from "./part-file-step.js";
import { type Staged, StagedFile, uniqueName } from "./staged-file.js";

const MANIFEST = "manifest.json";
const DIGITS = 6;
export const STAGING_PREFIX = ".millrace-";

/** Replaces the writer at the end of some steps. */
export function writeToFolder(steps: Step[] | undefined, folder: string): void {
  const last = steps?.at(-1);
  if (!steps || !(last instanceof WriterStep)) {
    throw badOption("outputDir (--output-dir) needs a writer of a known format as the last stage");
  }
  steps[steps.length - 1] = new OutputDirStep(last, folder);
}

/**
 * Workers write to a staging folder, and this renames the files of the parts that count. Records
 * that reach it in the coordinator, as those of an `end` block do, make one more file.
 */
export class OutputDirStep implements SplitStep {
  readonly host: Host;
  readonly writer: WriterChoice;
  readonly stagingFolder: string;
  private readonly folder: string;
  private readonly own: StagedFile;
  private readonly parts: { file: string; records: number; bytes: number }[] = [];
  private hasBegun = false;

  constructor(
    private readonly step: WriterStep,
    private readonly name: string,
  ) {
    this.host = step.host;
    this.writer = step.writer;
    this.folder = resolve(name);
    this.stagingFolder = join(this.folder, STAGING_PREFIX + uniqueName());
    this.own = new StagedFile(this.stagingFolder);
    checkOwnFile(this.folder, this.host.settings.sandbox);
    this.refuseFullFolder();
  }

  begin(): Work<never> {
    if (this.hasBegun) return [];
    // Another job may have started on the folder since this one was made.
    this.refuseFullFolder();
    this.attempt(() => {
      mkdirSync(this.folder, { recursive: true });
      mkdirSync(this.stagingFolder);
      this.hasBegun = true;
      // Workers may run as other users, who need the same rights here as in the folder.
      chmodSync(this.stagingFolder, statSync(this.folder).mode);
    });
    return [];
  }

  /** Printed text is passed on, since it has no place among the records. */
  *write({ items, input }: Batch): Work<Buffer> {
    yield* this.begin();
    for (const item of items) if (typeof item === "string") yield textToBytes(item);
    const rows = items.filter((item) => typeof item !== "string");
    this.own.records += rows.length;
    if (rows.length > 0) yield* this.own.take(this.step.write(new Batch(rows, input)));
  }

  *mergePartial(part: PartFile | undefined, offset: PartOffset, input: Origin): Work<Buffer> {
    if (!part) return;
    yield* this.step.mergePartial(part.writer, offset, input);
    this.putInPlace(part.staged);
  }

  *end(): Work<never> {
    yield* this.begin();
    yield* this.own.take(this.step.end());
    this.putInPlace(this.own.finish());
    this.writeManifest();
    this.close();
  }

  close(): void {
    this.own.discard();
    if (!this.hasBegun) return;
    try {
      // A worker may still add a file while the folder is being emptied.
      rmSync(this.stagingFolder, { recursive: true, force: true, maxRetries: 5 });
    } catch {
      // What stays is hidden and not in the manifest, which is no reason to fail the job.
    }
  }

  private refuseFullFolder(): void {
    this.attempt(() => {
      if (!existsSync(this.folder) || readdirSync(this.folder).length === 0) return;
      throw badOption(
        `the output folder "${this.name}" is not empty`,
        "Name a new folder, or empty this one. The files of two jobs could not be told apart.",
      );
    });
  }

  private putInPlace(staged: Staged | undefined): void {
    if (!staged) return;
    const { format } = this.writer.definition;
    const number = String(this.parts.length).padStart(DIGITS, "0");
    const file = `part-${number}${format.extensions.at(0) ?? `.${format.name}`}`;
    this.rename(staged.name, file);
    this.parts.push({ file, records: staged.records, bytes: staged.bytes });
  }

  private writeManifest(): void {
    const { parts } = this;
    const records = parts.reduce((sum, part) => sum + part.records, 0);
    const manifest = { format: this.writer.definition.format.name, records, parts };
    this.attempt(() => {
      writeFileSync(join(this.stagingFolder, MANIFEST), `${JSON.stringify(manifest, null, 2)}\n`);
    });
    this.rename(MANIFEST, MANIFEST);
  }

  private rename(staged: string, file: string): void {
    this.attempt(() => {
      // The name comes from a worker, and must not lead out of the staging folder.
      renameSync(join(this.stagingFolder, basename(staged)), join(this.folder, file));
    });
  }

  private attempt(action: () => void): void {
    try {
      action();
    } catch (cause) {
      throw ioError("write", this.name, cause);
    }
  }
}
