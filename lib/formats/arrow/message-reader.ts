import type { Checked } from "../../options/options.js";
import { emitRows } from "../columnar/column-source.js";
import { type columnarReadOptions, declareColumns, selectFields } from "../columnar/fields.js";
import type { Reading } from "../core/binary/binary-reader.js";
import { unsupported, verify } from "../core/binary/damage.js";
import type { CommonReadOptions } from "../core/reading/read-options.js";
import type { ReadContext } from "../core/reading/reader-definition.js";
import { ArrayDecoder } from "./array-decoder.js";
import { BatchCursor, type Dictionary } from "./batches.js";
import type { FlatTable } from "./flatbuffers.js";
import { DICTIONARY_BATCH, type Message, RECORD_BATCH } from "./messages.js";
import { type ArrowField, type ArrowSchema, parseSchema } from "./schema.js";

export type ArrowReadOptions = Checked<typeof columnarReadOptions> & CommonReadOptions;

/** Takes the dictionaries and record batches that follow one schema, and emits their rows. */
export class MessageReader {
  private readonly schema: ArrowSchema;
  private readonly wanted: readonly ArrowField[];
  private readonly decoder: ArrayDecoder;
  private readonly dictionaries = new Map<number, Dictionary>();
  private batchCount = 0;

  constructor(
    schema: FlatTable,
    private readonly options: ArrowReadOptions,
    private readonly context: ReadContext,
  ) {
    this.schema = parseSchema(schema);
    this.wanted = selectFields(this.schema.fields, options.fields);
    this.decoder = new ArrayDecoder(this.schema.isBigEndian, options.maxRecordBytes);
    declareColumns(this.wanted, context);
  }

  *read(message: Message, body: Buffer): Reading {
    if (message.kind === DICTIONARY_BATCH) this.addDictionary(message, body);
    else if (message.kind === RECORD_BATCH) yield* this.readBatch(message, body);
    else throw unsupported(`Arrow's message number ${message.kind}, which is no batch of a table`);
  }

  private addDictionary({ header, version }: Message, body: Buffer): void {
    const id = header.integer(0, 8);
    const field = this.schema.dictionaries.get(id);
    const batch = header.table(1);
    verify(field !== undefined && batch !== undefined, "a dictionary belongs to no column");
    const data = this.cursorOf(batch, version, body).nextColumn(field);
    const isAddition = header.integer(2, 1) !== 0;
    const { segments = [], length = 0 } =
      (isAddition ? this.dictionaries.get(id) : undefined) ?? {};
    if (data.length > 0) segments.push({ start: length, data });
    this.dictionaries.set(id, { segments, length: length + data.length });
  }

  private *readBatch({ header, version }: Message, body: Buffer): Reading {
    const cursor = this.cursorOf(header, version, body);
    const arrays = this.schema.fields.map((field) => cursor.nextColumn(field));
    const byField = new Map(arrays.map((data) => [data.field, data]));
    const columns = this.wanted
      .flatMap((field) => byField.get(field) ?? [])
      .map((data) => ({ ...data.field, decode: () => this.decoder.column(data) }));
    const name = `batch ${++this.batchCount}`;
    yield* emitRows({ columns, rowCount: cursor.rowCount, title: "Arrow", name }, this.context);
  }

  private cursorOf(header: FlatTable, version: number, body: Buffer): BatchCursor {
    const { dictionaries, options } = this;
    return new BatchCursor({ header, version, body }, dictionaries, options.maxRecordBytes);
  }
}
