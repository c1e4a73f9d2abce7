// Deals the buffers of a record batch out to its fields. Nothing is unpacked or decoded here.
import { type Codec, unpack } from "../columnar/codecs.js";
import { checkUnpackedSize, isWithin, unsupported, verify } from "../core/binary/damage.js";
import type { FlatTable } from "./flatbuffers.js";
import { longAt, VERSION_4, VERSION_5 } from "./messages.js";
import type { ArrowField, Layout } from "./schema.js";

/** One field's part of a batch. */
export interface ArrayData {
  readonly field: ArrowField;
  readonly length: number;
  /** The bits that say which values are not null, if some are. */
  readonly validity: LazyBuffer | undefined;
  readonly buffers: readonly LazyBuffer[];
  readonly children: readonly ArrayData[];
  /** The batches that its dictionary has been given in so far. */
  readonly dictionary: Dictionary | undefined;
}

export type LazyBuffer = () => Buffer;

/** Later batches may add to the `segments`, of which only the first `length` values count. */
export interface Dictionary {
  readonly segments: { readonly start: number; readonly data: ArrayData }[];
  readonly length: number;
}

export interface StoredBatch {
  readonly header: FlatTable;
  readonly version: number;
  readonly body: Buffer;
}

const PAIR_SIZE = 16;
const CODECS: readonly Codec[] = ["lz4Frames", "zstd"];
const NOT_COMPRESSED = -1;

const BUFFER_COUNTS: Record<Layout["form"], number> = {
  null: 0,
  runs: 0,
  struct: 0,
  fixedList: 0,
  bits: 1,
  integers: 1,
  floats: 1,
  decimals: 1,
  milliDates: 1,
  fixedBytes: 1,
  dictionary: 1,
  list: 1,
  map: 1,
  views: 1,
  union: 1,
  bytes: 2,
  listViews: 2,
};

/** Gives the arrays of the fields one after another, in the order of the schema. */
export class BatchCursor {
  readonly rowCount: number;
  private readonly nodes: Buffer;
  private readonly places: Buffer;
  private readonly extraCounts: Buffer;
  private readonly codec: Codec | undefined;
  private node = 0;
  private place = 0;
  private extra = 0;

  constructor(
    private readonly batch: StoredBatch,
    private readonly dictionaries: ReadonlyMap<number, Dictionary>,
    private readonly maxRecordBytes: number,
  ) {
    const { header, version, body } = batch;
    if (version < VERSION_4) throw unsupported("Arrow data from before version 0.8");
    this.rowCount = header.integer(0, 8);
    // Columns of nulls or of runs take no room, so nothing else bounds the rows.
    checkUnpackedSize(8 * this.rowCount, body.length, maxRecordBytes);
    this.nodes = header.vector(1, PAIR_SIZE);
    this.places = header.vector(2, PAIR_SIZE);
    this.extraCounts = header.vector(4, 8);
    const codec = header.table(3)?.integer(0, 1);
    this.codec = codec === undefined ? undefined : CODECS[codec];
    if (codec !== undefined && !this.codec) throw unsupported(`Arrow's codec number ${codec}`);
  }

  nextColumn(field: ArrowField): ArrayData {
    const data = this.nextArray(field);
    verify(data.length === this.rowCount, "a column has another length than its batch");
    return data;
  }

  private nextArray(field: ArrowField): ArrayData {
    const { layout } = field;
    const at = PAIR_SIZE * this.node++;
    const [length, nullCount] = [longAt(this.nodes, at), longAt(this.nodes, at + 8)];
    verify(length >= 0, "a length is negative");
    const validity = this.hasValidity(layout) ? this.nextBuffer() : undefined;
    const buffers: LazyBuffer[] = [];
    for (let count = this.bufferCount(layout); count > 0; count--) buffers.push(this.nextBuffer());
    return {
      field,
      length,
      validity: nullCount === 0 ? undefined : validity,
      buffers,
      children: field.children.map((child) => this.nextArray(child)),
      dictionary: layout.form === "dictionary" ? this.dictionaries.get(layout.id) : undefined,
    };
  }

  private hasValidity({ form }: Layout): boolean {
    return form === "union" ? this.batch.version < VERSION_5 : form !== "null" && form !== "runs";
  }

  private bufferCount(layout: Layout): number {
    const fixed = BUFFER_COUNTS[layout.form];
    if (layout.form === "views") return fixed + longAt(this.extraCounts, 8 * this.extra++);
    return layout.form === "union" && layout.isDense ? fixed + 1 : fixed;
  }

  private nextBuffer(): LazyBuffer {
    const { batch, codec, maxRecordBytes } = this;
    const at = PAIR_SIZE * this.place++;
    const [start, length] = [longAt(this.places, at), longAt(this.places, at + 8)];
    verify(
      length === 0 || isWithin(start, length, batch.body.length),
      "a buffer lies outside its batch",
    );
    const stored = batch.body.subarray(start, start + length);
    if (codec === undefined || length === 0) return () => stored;
    return () => {
      const size = longAt(stored, 0);
      const bytes = stored.subarray(8);
      return size === NOT_COMPRESSED ? bytes : unpack(codec, bytes, size, maxRecordBytes);
    };
  }
}
