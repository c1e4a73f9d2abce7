// In a worker, writes the records of one part as a whole file, with its own header and footer.
import type { WriterStep } from "../../formats/core/writing/writer-step.js";
import type { SplitStep } from "../../stream/splitting.js";
import type { Batch, Host, Work } from "../../stream/step.js";
import { type Staged, StagedFile } from "./staged-file.js";

export interface PartFile {
  readonly writer: ReturnType<WriterStep["takePartial"]>;
  readonly staged: Staged | undefined;
}

export class PartFileStep implements SplitStep {
  readonly host: Host;
  private readonly file: StagedFile;
  private finished: PartFile | undefined;

  constructor(
    private readonly writer: WriterStep,
    stagingFolder: string,
  ) {
    this.host = writer.host;
    this.file = new StagedFile(stagingFolder);
  }

  write(batch: Batch): Work<never> {
    this.file.records += batch.items.length;
    return this.file.take(this.writer.write(batch));
  }

  *end(): Work<never> {
    // The counts are taken before the writer ends, or it would warn of them for each part.
    const writer = this.writer.takePartial();
    if (this.file.records > 0) yield* this.file.take(this.writer.end());
    this.finished = { writer, staged: this.file.finish() };
  }

  endPart(): Work<never> {
    return this.end();
  }

  /** Only the last segment tells of the file, so an attempt that got no further counts for nothing. */
  takePartial(): PartFile | undefined {
    return this.finished;
  }

  close(): void {
    this.file.discard();
  }
}
