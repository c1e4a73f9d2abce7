import { ColumnSet, intColumn } from "./columns.js";
import { NONE } from "./key-table.js";

/** For each group: its first entry plus one, its last entry, and how many it has. */
const FIRST = 0;
const LAST = 1;
const LENGTH = 2;
const STRIDE = 3;

/** Numbers entries from 0, and keeps a linked list of them for each group. */
export class GroupLists extends ColumnSet {
  private readonly lists = this.own(intColumn());
  /** For each entry, the next of its group plus one. */
  private readonly links = this.own(intColumn());

  get size(): number {
    return this.links.length;
  }

  /** No group from this one on has an entry. */
  get groupCount(): number {
    return this.lists.length / STRIDE;
  }

  /** Adds an entry at the end of a group's list, and gives its number. */
  add(group: number): number {
    const entry = this.size;
    const links = this.links.reserve(entry + 1);
    const at = STRIDE * group;
    const lists = this.lists.reserve(at + STRIDE);
    if (lists[at + LENGTH]++ === 0) lists[at + FIRST] = entry + 1;
    else links[lists[at + LAST]] = entry + 1;
    lists[at + LAST] = entry;
    return entry;
  }

  lengthOf(group: number): number {
    return group < this.groupCount ? this.lists.data[STRIDE * group + LENGTH] : 0;
  }

  first(group: number): number {
    return group < this.groupCount ? this.lists.data[STRIDE * group + FIRST] - 1 : NONE;
  }

  next(entry: number): number {
    return this.links.data[entry] - 1;
  }
}
