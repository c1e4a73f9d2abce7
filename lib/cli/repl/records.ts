// The files that the REPL has open.
import { FilesStep } from "../../formats/read-files.js";
import type { ReaderChoice } from "../../formats/core/reading/reader.js";
import { type Origin, startOfInput } from "../../records/origin.js";
import type { Row } from "../../records/row.js";
import type { Host } from "../../stream/step.js";

export class ReplRecords {
  /** The file, line and `NR` of the last record that was read. */
  origin: Origin = startOfInput();
  private files: readonly string[] = [];
  private rows: AsyncGenerator<Row, undefined> | undefined;

  constructor(
    private readonly reader: ReaderChoice,
    private readonly host: Host,
  ) {}

  get isOpen(): boolean {
    return this.rows !== undefined;
  }

  /** Starts on some files, or over on the same ones. */
  async open(files = this.files): Promise<void> {
    await this.close();
    this.files = files;
    this.origin = startOfInput();
    if (files.length > 0) this.rows = this.readAll();
  }

  /** The next record, or nothing at the end, after which the files count as closed. */
  async next(): Promise<Row | undefined> {
    const row = (await this.rows?.next())?.value;
    if (row) this.origin = row;
    else this.rows = undefined;
    return row;
  }

  async close(): Promise<void> {
    await this.rows?.return(undefined);
    this.rows = undefined;
  }

  private async *readAll(): AsyncGenerator<Row, undefined> {
    const files = this.files.map((source) => ({ source, reader: this.reader, isOwn: true }));
    for (const output of new FilesStep(files, this.host).end()) {
      if (output instanceof Promise) {
        await output;
        continue;
      }
      for (const item of output.items) {
        if (typeof item === "string") this.host.print(item);
        else yield item;
      }
    }
  }
}
