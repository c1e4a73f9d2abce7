import { originOf } from "../../../io/follow/chunk-origin.js";
import { packingOf } from "../../../io/unpacker.js";
import { startOfInput } from "../../../records/origin.js";
import type { Checkpointing, IsReleased } from "../../../stream/barriers/barrier.js";
import type { Batch, Host, Step, Work } from "../../../stream/step.js";
import { HeldRecordTimer } from "../framing/held-record-timer.js";
import { type AnyReaderStep, openAnyReader } from "../../auto/auto-step.js";
import { cannotFollowWithAuto } from "../../auto/request.js";
import { BadRecords } from "./bad-records.js";
import { FollowedInputs } from "./followed-inputs.js";
import type { ReaderChoice } from "./reader-definition.js";
import { ReaderStep } from "./reader-step.js";

const FILE_NAME = Symbol("file name");

/** An empty chunk that tells a reader's stage that the bytes after it are another file. */
export function fileStart(name: string): Buffer {
  return Object.assign(Buffer.alloc(0), { [FILE_NAME]: name });
}

/** Reads the bytes that are written to a stage: one input, several parted by `fileStart`, or those of `follow`. */
export class InputsStep implements Step {
  readonly tick: Step["tick"];
  readonly checkpointing: Checkpointing = {
    restore: () => this.reader.options.rejects?.keepOldEntries(),
    hold: (barrier) => {
      this.followed?.mark(barrier);
      return this.holdForOwnInput();
    },
    halt: () => void (this.isHalted = true),
  };
  private readonly input = startOfInput();
  private readonly badRecords: BadRecords;
  private readonly timer: HeldRecordTimer | undefined;
  private current: AnyReaderStep;
  private followed: FollowedInputs | undefined;
  private hasOwnInput = false;
  private isHalted = false;

  constructor(
    private readonly reader: ReaderChoice,
    private readonly host: Host,
  ) {
    this.badRecords = new BadRecords(host);
    this.current = this.open();
    if (reader.options.multilineStart) {
      const timer = (this.timer = new HeldRecordTimer(reader.options.multilineTimeout, host));
      this.tick = () => timer.tick();
    }
  }

  write(chunk: Buffer | string): Work<Batch> {
    if (typeof chunk !== "string") {
      if (FILE_NAME in chunk) return this.startFile(chunk[FILE_NAME] as string);
      const origin = originOf(chunk);
      if (origin && this.reader.auto) throw cannotFollowWithAuto();
      if (origin && this.current instanceof ReaderStep) {
        const { reader, host, input, badRecords, timer } = this;
        this.followed ??= new FollowedInputs({ reader, host, input, badRecords, timer });
        return this.followed.write(chunk, origin);
      }
    }
    this.hasOwnInput = true;
    return this.timer ? this.writeTimed(chunk, this.timer) : this.current.write(chunk);
  }

  *end(): Work<Batch> {
    // After a halt, the next start reads an unfinished record again from its first line.
    if (!this.isHalted) yield* this.followed?.end() ?? [];
    if (this.hasOwnInput || !this.followed) yield* this.current.end();
    this.close();
  }

  close(): void {
    this.timer?.close();
    this.followed?.close();
    this.current.close();
    this.badRecords.reportCount();
  }

  /**
   * Holds a barrier while the reader has part of a record. This is for input that did not come
   * straight from `follow`, where the record's position in its file is not known.
   */
  private holdForOwnInput(): IsReleased | undefined {
    const { current, input } = this;
    const { nr } = input;
    if (!(current instanceof ReaderStep)) return undefined;
    return () => current.heldLines === 0 || input.nr > nr;
  }

  private *writeTimed(chunk: Buffer | string, timer: HeldRecordTimer): Work<Batch> {
    const { current } = this;
    yield* current.write(chunk);
    if (current instanceof ReaderStep) timer.start(current);
  }

  private *startFile(name: string): Work<Batch> {
    const { input } = this;
    if (input.file) yield* this.current.end();
    input.file = { name, number: (input.file?.number ?? 0) + 1, recordsBefore: input.nr };
    this.current = this.open(name);
  }

  private open(name?: string): AnyReaderStep {
    const { reader, host, input, badRecords } = this;
    const packing = packingOf(reader.options, host.settings, name);
    return openAnyReader(reader, host, { input, packing, badRecords });
  }
}
