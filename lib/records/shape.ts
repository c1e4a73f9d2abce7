import { detachText } from "../values/detach.js";

/**
 * Names and their storage slots. A shape that adds a field to another extends that one's table in
 * place, so that building a wide record takes linear time. Each shape sees only its first `size`
 * entries.
 */
interface SlotTable {
  readonly names: string[];
  readonly slots: number[];
  positions?: Map<string, number>;
}

/** How many names the remembered shapes may hold between them. The input may have endless names. */
const MEMORY_BUDGET = 200_000;

/** Past this many different names added to one shape, the names are taken not to recur. */
const MAX_ADDITIONS = 4096;

/**
 * While shapes do not recur, only one plan in this many is cached, which is enough to notice if
 * they start to.
 */
const SAMPLING_INTERVAL = 17;

/** Up to this many names, looking through them is quicker than making an index. */
const MAX_UNINDEXED = 12;

/**
 * The ordered field names that rows share, and the slot in which each row keeps each field.
 * Shapes never change. Cutting, reordering and renaming fields only gives a row another shape.
 */
export class Shape {
  static readonly empty = new Shape({ names: [], slots: [] }, 0, 0, false);

  private static remembering: Shape[] = [];
  private static remembered = 0;

  /** The slot of each position. It may run past `size`. */
  readonly slots: readonly number[];
  private ownNames: readonly string[] | undefined = undefined;
  private additions: Map<string, Shape> | undefined = undefined;
  private removals: Map<string, Shape> | undefined = undefined;

  private constructor(
    private readonly table: SlotTable,
    /** The number of fields. */
    readonly size: number,
    /** The number of slots in use, counting those of fields that were cut. */
    readonly slotCount: number,
    /** Whether some field goes by another name than it was read with. */
    readonly isRenamed: boolean,
    /**
     * The shape is unlikely to be seen again, so nothing is cached for it, and it can be collected
     * soon.
     */
    readonly isTransient = false,
  ) {
    this.slots = table.slots;
  }

  /** The shape of these names, in slots 0, 1, 2 and so on. A repeated name counts once. */
  static of(names: Iterable<string>): Shape {
    let shape = Shape.empty;
    for (const name of names) shape = shape.with(name);
    return shape;
  }

  get names(): readonly string[] {
    return (this.ownNames ??= this.table.names.slice(0, this.size));
  }

  nameAt(position: number): string {
    return this.table.names[position];
  }

  /** The position of a field, from 0, or -1. */
  positionOf(name: string): number {
    const { table } = this;
    const isSmall = table.names.length <= MAX_UNINDEXED;
    if (!isSmall) table.positions ??= new Map(table.names.map((known, at) => [known, at]));
    const position = isSmall ? table.names.indexOf(name) : (table.positions?.get(name) ?? -1);
    return position < this.size ? position : -1;
  }

  has(name: string): boolean {
    return this.positionOf(name) >= 0;
  }

  hasSameNames(other: Shape): boolean {
    if (other === this) return true;
    return other.size === this.size && this.names.every((name, at) => name === other.nameAt(at));
  }

  /** This shape with a field added at the end, unless it is there already. */
  with(name: string): Shape {
    const known = this.additions?.get(name);
    if (known) return known;
    if (this.has(name)) return this;

    const canExtend = this.table.names.length === this.size;
    const table: SlotTable = canExtend
      ? this.table
      : { names: this.table.names.slice(0, this.size), slots: this.slots.slice(0, this.size) };
    const ownName = detachText(name);
    table.names.push(ownName);
    table.slots.push(this.slotCount);
    table.positions?.set(ownName, this.size);
    const isTransient = this.isTransient || this.additions?.size === MAX_ADDITIONS;
    const shape = new Shape(table, this.size + 1, this.slotCount + 1, this.isRenamed, isTransient);
    if (this.isTransient) return shape;
    // A transient shape is charged too, although it is not cached. That empties a full cache sooner
    // or later, which makes room for names that do recur.
    this.charge(canExtend || isTransient ? 1 : shape.size);
    if (!isTransient) (this.additions ??= new Map()).set(ownName, shape);
    return shape;
  }

  without(name: string): Shape {
    const known = this.removals?.get(name);
    if (known) return known;
    const removed = this.positionOf(name);
    if (removed < 0) return this;

    const shape = this.select(this.names.filter((_, position) => position !== removed));
    if (this.isTransient) return shape;
    this.charge(this.size);
    (this.removals ??= new Map()).set(this.nameAt(removed), shape);
    return shape;
  }

  /** Only the named fields that this shape has, in the given order. Keep the result: see `perShape`. */
  select(names: Iterable<string>): Shape {
    return this.arrange(Array.from(names, (name) => [name, name]));
  }

  /**
   * The fields of the `[new name, old name]` pairs, in that order. Old names that are missing are
   * passed over; of two fields with one new name, the first gives the place and the last the value.
   */
  arrange(pairs: Iterable<readonly [string, string]>): Shape {
    const slots = new Map<string, number>();
    let isRenamed = this.isRenamed;
    for (const [name, oldName] of pairs) {
      const position = this.positionOf(oldName);
      if (position < 0) continue;
      slots.set(name, this.slots[position]);
      isRenamed ||= name !== oldName;
    }
    const table = { names: [...slots.keys()], slots: [...slots.values()] };
    return new Shape(table, slots.size, this.slotCount, isRenamed, this.isTransient);
  }

  /** The same fields, marked as going by other names than they were read with. */
  asRenamed(): Shape {
    const table = { names: [...this.names], slots: this.slots.slice(0, this.size) };
    return new Shape(table, this.size, this.slotCount, true, this.isTransient);
  }

  /**
   * Charges the cache of shapes for some names. Once it is over its budget, the whole cache is
   * emptied.
   */
  private charge(names: number): void {
    if (Shape.remembered > MEMORY_BUDGET) {
      for (const shape of Shape.remembering) shape.additions = shape.removals = undefined;
      Shape.remembering = [];
      Shape.remembered = 0;
    }
    if (!this.additions && !this.removals) Shape.remembering.push(this);
    Shape.remembered += names;
  }
}

/** Works out a plan once for each shape, and forgets it along with the shape. */
export function perShape<Plan>(makePlan: (shape: Shape) => Plan): (shape: Shape) => Plan {
  let earlier: WeakMap<Shape, Plan> | undefined;
  let lastShape: Shape | undefined;
  let lastPlan: Plan;
  let isWorthKeeping = false;
  /** Goes up for each new shape, and down for each that was found in the cache. */
  let misses = 0;
  return (shape) => {
    if (shape === lastShape) return lastPlan;
    if (lastShape && isWorthKeeping) (earlier ??= new WeakMap()).set(lastShape, lastPlan);
    const isKnown = !shape.isTransient && earlier?.has(shape);
    lastPlan = isKnown ? (earlier?.get(shape) as Plan) : makePlan(shape);
    lastShape = shape;
    misses = isKnown ? Math.max(misses - SAMPLING_INTERVAL, 0) : misses + 1;
    const mayRecur = misses < MAX_ADDITIONS || misses % SAMPLING_INTERVAL === 0;
    isWorthKeeping = !isKnown && !shape.isTransient && mayRecur;
    return lastPlan;
  };
}
