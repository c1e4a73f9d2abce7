import { Readable } from "node:stream";
import { chooseReader } from "../../formats/choice.js";
import { FilesStep } from "../../formats/read-files.js";
import type { Row } from "../../records/row.js";
import { FieldWatch } from "../../stream/watches/field-watch.js";
import { RecordBatcher } from "../../stream/record-batcher.js";
import { isUrl } from "../../io/http/url.js";
import * as type from "../../options/option-types.js";
import type { OptionBag, OptionType } from "../../options/options.js";
import { awaited, Batch, type Host, type Step, type Work } from "../../stream/step.js";

type Records = Iterable<object> | AsyncIterable<object>;

export const leftSource: OptionType<string | URL | Records, string | Records> = {
  placeholder: "file",
  parse: (word) => word,
  check(value) {
    if (value instanceof URL) return isUrl(value.href) ? value.href : type.path.check(value);
    const object = Object(value) as object;
    if (Symbol.iterator in object || Symbol.asyncIterator in object) {
      return value as string | Records;
    }
    throw type.mustBe("a path, or an iterable or a stream of records", value);
  },
};

/** The left rows of a join, from a file or from a program, read as they are needed. */
export class LeftInput {
  private readonly step: Pick<Step, "close"> & { end(): Work<Batch> };
  private readonly fields: FieldWatch;
  private outputs: Iterator<Batch | Promise<unknown>, unknown> | undefined;

  constructor(
    source: string | Records,
    format: OptionBag,
    joinFields: readonly string[],
    host: Host,
  ) {
    this.fields = new FieldWatch("join (left)", joinFields, [], host, true);
    this.step =
      typeof source === "string"
        ? new FilesStep([{ source, reader: chooseReader(format, source) }], host)
        : new RecordsStep(source, new RecordBatcher(host.settings.infer));
  }

  /** The next rows, or nothing at the end. */
  *read(): Generator<Promise<unknown>, Row[] | undefined> {
    this.outputs ??= this.step.end()[Symbol.iterator]();
    for (let next; !(next = this.outputs.next()).done;) {
      if (next.value instanceof Batch) return this.rowsOf(next.value);
      yield next.value;
    }
    this.fields.warnOfNearMisses();
    return undefined;
  }

  close(): void | Promise<void> {
    return this.step.close?.();
  }

  /** As in Miller, comments of the left file are not passed on. */
  private rowsOf({ items }: Batch): Row[] {
    const rows = items.filter((item) => typeof item !== "string");
    for (const row of rows) this.fields.see(row.shape);
    return rows;
  }
}

/** A source of the rows in a program's iterable or stream. */
class RecordsStep {
  private iterator: Iterator<object, unknown> | AsyncIterator<object, unknown> | undefined;
  private isDone = false;

  constructor(
    private readonly records: Records,
    private readonly batcher: RecordBatcher,
  ) {
    // A stream may fail before it is first read. Its iterator reports that then.
    if (records instanceof Readable) records.on("error", () => undefined);
  }

  *end(): Work<Batch> {
    const iterator = this.open();
    for (;;) {
      const coming = iterator.next();
      const next = "then" in coming ? yield* awaited(coming) : coming;
      if (next.done) break;
      yield* this.batcher.batchesOf([next.value]);
    }
    this.isDone = true;
  }

  /**
   * Closes the source without waiting for it. An iterator first finishes its pending `next`, which
   * may never settle.
   */
  close(): void {
    if (this.isDone) return;
    if (this.records instanceof Readable) this.records.destroy();
    else Promise.resolve(this.open().return?.()).catch(() => undefined);
  }

  private open(): NonNullable<RecordsStep["iterator"]> {
    const { records } = this;
    return (this.iterator ??=
      Symbol.asyncIterator in records
        ? records[Symbol.asyncIterator]()
        : records[Symbol.iterator]());
  }
}
