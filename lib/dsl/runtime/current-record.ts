import { Row } from "../../records/row.js";
import { perShape, type Shape } from "../../records/shape.js";
import type { Value, ValueMap } from "../../values/value.js";

/** Removing up to this many fields one by one is quick, since shapes remember each step. */
const FEW_FIELDS = 16;

/** How many ways to cut one shape are remembered. */
const MAX_CUTS = 64;

/** Changes that the row does not show yet. */
interface Edits {
  readonly removed: Set<string>;
  /** The fields that go at the end, in this order. */
  readonly added: ValueMap;
}

/**
 * The current record. Removing a field from a row takes time for each field that stays, so a loop
 * over a wide record would take quadratic time. Instead, removals are noted, and are made all at
 * once when something needs the row itself. Until then, fields are read and set by their names.
 */
export class CurrentRecord {
  private current = new Row();
  private edits: Edits | undefined = undefined;
  private readonly cutsOf = perShape(() => new Map<string, Shape>());

  /** In `begin` and `end` it is an empty one. */
  get row(): Row {
    if (this.edits !== undefined) this.apply(this.edits);
    return this.current;
  }

  set row(row: Row) {
    this.current = row;
    this.edits = undefined;
  }

  /** The row, for reading or setting this one field. It may still have others that were removed. */
  rowFor(name: string): Row {
    const { edits, current } = this;
    if (edits === undefined) return current;
    const isSettled = current.shape.has(name) ? !edits.removed.has(name) : edits.added.size === 0;
    return isSettled ? current : this.row;
  }

  field(name: string): Value {
    const { edits, current } = this;
    return edits !== undefined && !this.isInRow(name, edits)
      ? edits.added.get(name)
      : current.get(name);
  }

  setField(name: string, value: Value): void {
    const { edits, current } = this;
    if (edits !== undefined && !this.isInRow(name, edits)) edits.added.set(name, value);
    else current.set(name, value);
  }

  /** For a statement that may run many times for one record. */
  removeSoon(name: string): void {
    const { current } = this;
    if (this.edits === undefined && current.size <= FEW_FIELDS) {
      current.remove(name);
      return;
    }
    const { removed, added } = (this.edits ??= { removed: new Set(), added: new Map() });
    if (current.shape.has(name)) removed.add(name);
    added.delete(name);
  }

  private isInRow(name: string, { removed }: Edits): boolean {
    return this.current.shape.has(name) && !removed.has(name);
  }

  private apply({ removed, added }: Edits): void {
    const { current } = this;
    this.edits = undefined;
    if (removed.size <= FEW_FIELDS) for (const name of removed) current.remove(name);
    else current.shape = this.cut(current.shape, removed);
    for (const [name, value] of added) current.set(name, value);
  }

  /** Records that lose the same fields get the same shape, for which later steps have plans. */
  private cut(shape: Shape, removed: ReadonlySet<string>): Shape {
    const cuts = this.cutsOf(shape);
    const key = Array.from(removed, (name) => shape.positionOf(name)).join();
    const cut = cuts.get(key) ?? shape.select(shape.names.filter((name) => !removed.has(name)));
    if (cuts.size < MAX_CUTS) cuts.set(key, cut);
    return cut;
  }
}
