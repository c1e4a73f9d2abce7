import type { BlockFile } from "../../aggregation/block-file.js";
import type { GroupStates } from "../../aggregation/group-states.js";
import { type KeptObjects, ColumnSet, intColumn } from "../../groups/columns.js";
import { GroupLists } from "../../groups/group-lists.js";
import { KeyList } from "../../groups/key-list.js";
import { KeyTable, NONE } from "../../groups/key-table.js";
import type { Numbering } from "../../groups/numbering.js";
import type { FieldValues, Stretch } from "./field-values.js";
import { type Needs, Tallies } from "./tallies.js";

/** Each group has room in an array for this many fields at most. Any others are in a hash table. */
const MOST_DENSE_FIELDS = 64;

/** Where there is one group, that array costs little however many fields there are. */
const DENSE_FIELDS_OF_FIRST_GROUP = 1 << 16;

/** A tally for each field that each group has had. */
export class FieldTallies extends ColumnSet implements GroupStates {
  readonly tallies: Tallies;
  /** The tallies of each group, in the order in which it first had their fields. */
  readonly lists = this.own(new GroupLists());
  private readonly fields = this.own(intColumn());
  // These indexes map a group and a field to the number of its tally plus one. They are not packed,
  // since merging uses only those of the instance that is merged into.
  private readonly ofFirstGroup = intColumn();
  private readonly dense = intColumn();
  private readonly sparse = intColumn();
  private readonly pairs = new KeyTable();
  private readonly pair = new KeyList();
  private readonly batch = intColumn();
  private readonly width: number;

  /** `knownFields` says how many of the `fieldNames` were named beforehand. */
  constructor(
    needs: Needs,
    private readonly fieldNames: Numbering,
    knownFields: number,
  ) {
    super();
    this.tallies = this.own(new Tallies(needs));
    this.width = Math.min(knownFields, MOST_DENSE_FIELDS);
  }

  override get memorySize(): number {
    const { dense, sparse, pairs } = this;
    return super.memorySize + dense.memorySize + sparse.memorySize + pairs.memorySize;
  }

  get valuesSize(): number {
    return this.tallies.valuesSize;
  }

  spillValues(file: BlockFile): void {
    this.tallies.spillValues(file);
  }

  override clear(): void {
    super.clear();
    for (const index of [this.ofFirstGroup, this.dense, this.sparse, this.pairs]) index.clear();
  }

  override pack(kept: KeptObjects): unknown {
    return [super.pack(kept), [...this.fieldNames.names]];
  }

  override load(packed: unknown, kept: KeptObjects): void {
    const [columns, names] = packed as [unknown, string[]];
    super.load(columns, kept);
    const translate = this.fieldNames.translating(names);
    const { data, length } = this.fields;
    for (let tally = 0; tally < length; tally++) data[tally] = translate(data[tally]);
  }

  /** The number of the field of a tally. */
  fieldOf(tally: number): number {
    return this.fields.data[tally];
  }

  /** The tally of a field in a group, which is added if it is new. */
  tallyOf(group: number, field: number): number {
    let index = this.dense;
    let at = group * this.width + field;
    if (field >= this.width) {
      const isDirect = group === 0 && field < DENSE_FIELDS_OF_FIRST_GROUP;
      index = isDirect ? this.ofFirstGroup : this.sparse;
      at = isDirect ? field : this.numberOfPair(group, field);
    }
    const tallies = index.reserve(at + 1);
    if (tallies[at] === 0) tallies[at] = this.addTally(group, field) + 1;
    return tallies[at] - 1;
  }

  /** Adds the values of a batch, given the group of each of its keys. */
  addAll(groups: Int32Array, { stretches, values }: FieldValues): void {
    const tallies = this.batch.reserve(values.length);
    let first = 0;
    for (const stretch of stretches) {
      const { inputs, rowCount } = stretch;
      for (let which = 0; which < inputs.length; which++) {
        this.findTallies(groups, stretch, inputs[which].field, first + which);
      }
      first += rowCount * inputs.length;
    }
    this.tallies.addAll(tallies, values, this.lists.size);
  }

  merge(other: this, from: number, into: number): void {
    for (let tally = other.lists.first(from); tally !== NONE; tally = other.lists.next(tally)) {
      this.tallies.merge(other.tallies, tally, this.tallyOf(into, other.fieldOf(tally)));
    }
  }

  /** Notes in `batch` the tally of each value of one field, of which the first is at `first`. */
  private findTallies(groups: Int32Array, stretch: Stretch, field: number, first: number): void {
    const { rowCount, firstKey, keys } = stretch;
    const step = stretch.inputs.length;
    const tallies = this.batch.data;
    const { width, dense } = this;
    for (let row = 0, index = first; row < rowCount; row++, index += step) {
      const group = groups[firstKey + (keys === undefined ? row : keys[row])];
      const at = group * width + field;
      const known = field < width && at >= 0 && at < dense.length ? dense.data[at] : 0;
      if (known !== 0) tallies[index] = known - 1;
      else tallies[index] = group === NONE ? NONE : this.tallyOf(group, field);
    }
  }

  private addTally(group: number, field: number): number {
    const tally = this.lists.add(group);
    this.fields.reserve(tally + 1)[tally] = field;
    return tally;
  }

  private numberOfPair(group: number, field: number): number {
    const { pair } = this;
    pair.reset();
    pair.addInt(group);
    pair.addInt(field);
    pair.endKey();
    return this.pairs.add(pair, 0);
  }
}
