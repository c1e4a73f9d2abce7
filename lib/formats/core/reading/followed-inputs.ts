// Reading the chunks of `follow`, which come from several files in turns.
import { badOption } from "../../../errors/millrace-error.js";
import type { ChunkOrigin } from "../../../io/follow/chunk-origin.js";
import { packingOf } from "../../../io/unpacker.js";
import type { Backlogs, InputFile, Origin } from "../../../records/origin.js";
import type { Barrier, Position } from "../../../stream/barriers/barrier.js";
import { deriveHost } from "../../../stream/host.js";
import { Batch, type Host, type Work } from "../../../stream/step.js";
import { CR, LF } from "../../../values/characters.js";
import type { HeldRecordTimer, RecordHolder } from "../framing/held-record-timer.js";
import type { BadRecords } from "./bad-records.js";
import type { ReaderChoice } from "./reader-definition.js";
import { ReaderStep } from "./reader-step.js";

interface Shared {
  readonly reader: ReaderChoice;
  readonly host: Host;
  readonly input: Origin;
  readonly badRecords: BadRecords;
  readonly timer: HeldRecordTimer | undefined;
}

/** Keeps a reader for each followed name, so that each file has its own header and its own records. */
export class FollowedInputs {
  private readonly byLog = new Map<ChunkOrigin["log"], FollowedInput>();
  private filesOpened = 0;

  constructor(private readonly shared: Shared) {
    const { framing, skipFooter } = shared.reader.options;
    if (framing !== "lines" || Boolean(skipFooter)) {
      throw badOption("framing and skipFooter cannot be used on a followed file");
    }
  }

  *write(chunk: Buffer, origin: ChunkOrigin): Work<Batch> {
    let input = this.byLog.get(origin.log);
    if (input?.file !== origin.file) {
      for (const [log, other] of this.byLog) {
        if (log !== origin.log && !log.isGone) continue;
        this.byLog.delete(log);
        yield* other.end();
      }
      input = new FollowedInput(this.shared, origin, ++this.filesOpened);
      this.byLog.set(origin.log, input);
      yield* input.skipOpening(origin);
    }
    yield* input.write(chunk, origin, this.withHeldRecords(origin, input));
  }

  *end(): Work<Batch> {
    for (const [log, input] of this.byLog) {
      yield* input.end();
      this.byLog.delete(log);
    }
  }

  /**
   * Notes in a barrier, for each file, where the first record starts that its reader has not given
   * out yet.
   */
  mark({ positions }: Barrier): void {
    for (const { file, position } of this.byLog.values()) {
      // The follower may be piped to other readers too.
      const other = positions.get(file);
      if (!other || position.offset < other.offset) positions.set(file, position);
    }
  }

  close(): void {
    for (const input of this.byLog.values()) input.close();
  }

  /**
   * Adds the files whose last record is waiting for more lines. For `windowed`, they are as much
   * behind as those with unread lines.
   */
  private withHeldRecords({ backlogs }: ChunkOrigin, current: FollowedInput): Backlogs | undefined {
    if (!backlogs || !this.shared.timer) return backlogs;
    const held = [...this.byLog.values()].flatMap((input) =>
      input !== current && input.heldLines > 0 ? (input.backlog ?? []) : [],
    );
    return { own: backlogs.own, all: [...backlogs.all, ...held] };
  }
}

/** The reader of one followed file. */
class FollowedInput implements RecordHolder {
  readonly file: object;
  private readonly step: ReaderStep;
  private inputFile: InputFile;
  private records = 0;
  private isMuted = false;
  private reached: Position;
  /** The start of the record that the reader holds, if it holds one. */
  private heldFrom: Position | undefined;

  constructor(
    private readonly shared: Shared,
    { log, file, start }: ChunkOrigin,
    number: number,
  ) {
    const { reader, host, input, badRecords } = shared;
    this.file = file;
    this.reached = start;
    this.inputFile = input.file = { name: log.path, number, recordsBefore: input.nr };
    const print = (text: string): void => {
      if (!this.isMuted) host.print(text);
    };
    const packing = packingOf({ ...reader.options, compression: "none" }, host.settings);
    this.step = new ReaderStep(reader, deriveHost(host, { print }), { input, packing, badRecords });
  }

  get heldLines(): number {
    return this.step.heldLines;
  }

  get backlog(): object | undefined {
    return this.inputFile.backlogs?.own;
  }

  get position(): Position {
    return (this.heldLines > 0 ? this.heldFrom : undefined) ?? this.reached;
  }

  /**
   * For a file that is taken up in the middle: reads its top up to the first record, so that the
   * reader learns the header, and throws the records away.
   */
  *skipOpening({ opening, start }: ChunkOrigin): Work<Batch> {
    const { reader, input, badRecords } = this.shared;
    const { header, skipLines, skipRecords } = reader.options;
    if (opening && (header === true || skipLines > 0 || skipRecords > 0)) {
      const { nr } = input;
      this.isMuted = badRecords.isMuted = true;
      for (let at = 0, end; input.nr === nr && (end = opening.indexOf(LF, at) + 1) > 0; at = end) {
        yield* withoutBatches(this.step.write(opening.subarray(at, end)));
      }
      yield* withoutBatches(this.step.releaseHeld());
      this.isMuted = badRecords.isMuted = false;
      input.nr = nr;
    }
    this.step.line = start.line;
  }

  *write(chunk: Buffer, origin: ChunkOrigin, backlogs: Backlogs | undefined): Work<Batch> {
    const { step, shared } = this;
    shared.timer?.cancel(this);
    yield* this.inTurn(backlogs, () => step.write(chunk));
    this.reached = origin.end;
    const { heldLines } = step;
    const index = heldLines > 0 ? startOfLastLines(chunk, heldLines) : undefined;
    if (heldLines === 0) this.heldFrom = undefined;
    else if (index !== undefined) this.heldFrom = origin.positionAt(index);
    else this.heldFrom ??= origin.start;
    origin.isCopied = step.hasCopiedInput;
    if (!origin.hasMore) shared.timer?.start(this);
  }

  releaseHeld(): Work<Batch> {
    return this.inTurn(this.inputFile.backlogs, () => this.step.releaseHeld());
  }

  end(): Work<Batch> {
    this.shared.timer?.cancel(this);
    return this.inTurn(this.inputFile.backlogs, () => this.step.end());
  }

  close(): void {
    this.step.close();
  }

  /**
   * Runs a read of this file. `FNR` is worked out from `NR`, which other files have advanced since
   * this one was last read, so `recordsBefore` is adjusted first.
   */
  private *inTurn(backlogs: Backlogs | undefined, read: () => Work<Batch>): Work<Batch> {
    const { input } = this.shared;
    const recordsBefore = input.nr - this.records;
    if (recordsBefore !== this.inputFile.recordsBefore || backlogs !== this.inputFile.backlogs) {
      this.inputFile = { ...this.inputFile, recordsBefore, backlogs };
    }
    this.step.continueAs(this.inputFile);
    yield* read();
    this.records = input.nr - recordsBefore;
  }
}

/** Where the last `count` lines of a chunk begin, if it has that many. A lone CR ends a line too. */
function startOfLastLines(chunk: Buffer, count: number): number | undefined {
  let lineEnds = 0;
  for (let at = chunk.length - 1; at >= 0; at--) {
    const isLineEnd = chunk[at] === LF || (chunk[at] === CR && chunk[at + 1] !== LF);
    if (isLineEnd && lineEnds++ === count) return at + 1;
  }
  return lineEnds === count ? 0 : undefined;
}

function* withoutBatches(work: Work<Batch>): Work<never> {
  for (const output of work) if (!(output instanceof Batch)) yield output;
}
