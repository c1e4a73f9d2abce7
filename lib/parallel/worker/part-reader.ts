// Reads one part: a range of a file, some of its row groups, or all of it.
import { chooseReader } from "../../formats/choice.js";
import { FilesStep } from "../../formats/read-files.js";
import { Download } from "../../io/http/download.js";
import { isUrl } from "../../io/http/url.js";
import { startOfInput } from "../../records/origin.js";
import { checkOwnFile } from "../../sandbox/gate.js";
import { splitSettings } from "../../stream/settings.js";
import { awaited, type Batch, type Work } from "../../stream/step.js";
import { optionsIn } from "../plan.js";
import type { ByteRange, Ending, Part, Segment } from "../task.js";
import { openByteRanges } from "./byte-ranges.js";
import { inEvenChunks } from "./even-chunks.js";
import { guessStart } from "./openings.js";
import { type OpenedInput, RangeReader } from "./range-reader.js";
import { type Outbox, READER } from "./reporting.js";

export class PartReader {
  start: Segment["start"];
  /** It is set when all batches have been taken. */
  ending: Ending = { kind: "endOfFile" };
  private input = startOfInput();
  private bytesRead = (): number => 0;

  constructor(
    private readonly part: Part,
    private readonly outbox: Outbox,
  ) {
    this.start = { position: part.range?.start ?? part.rowGroups?.first ?? 0, line: 1 };
  }

  get progress(): Pick<Segment, "records" | "bytes" | "file"> {
    const { nr, file } = this.input;
    return { records: nr, bytes: this.bytesRead(), file };
  }

  *batches(): Work<Batch> {
    const { name, number, reader: plan, shared } = this.part.file;
    const source = shared?.location ?? name;
    const given = optionsIn(plan);
    const reader = chooseReader({ ...given.options, format: plan.name });
    const { settings } = splitSettings(plan.name, given.settings);
    if (!isUrl(source)) checkOwnFile(source, settings.sandbox);
    const bytes = openByteRanges(source, settings, this.part.range?.end);
    const file = { name, number, reader, settings, bytes };
    try {
      yield* this.part.range ? this.readRange(file, this.part.range) : this.readWhole(file, source);
    } finally {
      file.bytes.close();
    }
  }

  private *readWhole(
    { name, number, reader, settings }: OpenedInput,
    location: string,
  ): Work<Batch> {
    const host = this.outbox.hostFor(READER, settings);
    const badRecords = this.outbox.badRecordsFor(host);
    const isDownload = isUrl(location) && !reader.definition.format.binary;
    const source = isDownload ? inEvenChunks(new Download(location, settings)) : location;
    const { rowGroups } = this.part;
    const files = new FilesStep(
      [{ source, name, reader, parts: rowGroups?.groups, isOwn: true }],
      host,
      {
        number,
        badRecords,
      },
    );
    this.bytesRead = () => files.bytesRead;
    this.input = files.input;
    yield* files.end();
    if (!rowGroups) return;
    const { first, groups } = rowGroups;
    const line = groups.reduce((next, { rowCount }) => next + rowCount, 1);
    this.ending = { kind: "boundary", position: first + groups.length, line };
  }

  private *readRange(file: OpenedInput, range: ByteRange): Work<Batch> {
    const { opening, start, end = Infinity, isExact } = range;
    const reader = new RangeReader(file, this.outbox);
    this.input = reader.input;
    try {
      if (start > 0) {
        const bytes = yield* awaited(file.bytes.read(0, opening.length));
        const position = isExact ? start : yield* awaited(guessStart(file, bytes, range));
        yield* reader.jump(bytes, position);
        this.start = { position, line: reader.line };
      }
      this.bytesRead = () => reader.position - this.start.position;
      yield* reader.readTo(end);
      yield* reader.readToBoundary(opening);
      const { position, line, isAtEnd } = reader;
      if (!isAtEnd) this.ending = { kind: "boundary", position, line };
    } finally {
      reader.close();
    }
  }
}
