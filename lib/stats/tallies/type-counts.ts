import { byteColumn, doubleColumn } from "../../groups/columns.js";
import { GroupLists } from "../../groups/group-lists.js";
import { NONE } from "../../groups/key-table.js";
import { type TypeName, typeName, type Value } from "../../values/value.js";
import { ValueByValuePart } from "./tally-part.js";

const TYPE_NAMES = Object.keys({
  int: 0,
  float: 0,
  string: 0,
  empty: 0,
  null: 0,
  boolean: 0,
  absent: 0,
  map: 0,
  array: 0,
  bytes: 0,
  error: 0,
  funct: 0,
} satisfies Record<TypeName, 0>) as TypeName[];

/** How many values of each type there are. */
export class TypeCounts extends ValueByValuePart {
  private readonly lists = this.own(new GroupLists());
  private readonly types = this.own(byteColumn());
  private readonly counts = this.own(doubleColumn());

  add(tally: number, value: Value): void {
    this.addCount(tally, typeName(value), 1);
  }

  merge(other: this, from: number, into: number): void {
    for (const [type, count] of other.countsOf(from)) this.addCount(into, type, count);
  }

  /** In first-seen order. */
  countsOf(tally: number): Map<TypeName, number> {
    const counts = new Map<TypeName, number>();
    for (let entry = this.lists.first(tally); entry !== NONE; entry = this.lists.next(entry)) {
      counts.set(TYPE_NAMES[this.types.data[entry]], this.counts.data[entry]);
    }
    return counts;
  }

  private addCount(tally: number, type: TypeName, count: number): void {
    const { lists } = this;
    let entry = lists.first(tally);
    while (entry !== NONE && TYPE_NAMES[this.types.data[entry]] !== type) entry = lists.next(entry);
    if (entry === NONE) {
      entry = lists.add(tally);
      this.types.reserve(entry + 1)[entry] = TYPE_NAMES.indexOf(type);
    }
    this.counts.reserve(entry + 1)[entry] += count;
  }
}
