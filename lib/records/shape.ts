import { detachText } from "../values/detach.js";

/**
 * Names and their storage slots. A shape that adds a field to another extends its layout in place,
 * so that building a wide record takes linear time; each shape sees only its first `size` entries.
 */
interface Layout {
  readonly names: string[];
  readonly slots: number[];
  positions?: Map<string, number>;
}

/** How many names the remembered shapes may hold between them. The input may have endless names. */
const MEMORY_BUDGET = 200_000;

/** Past this many different names added to one shape, the names are taken not to recur. */
const MAX_ADDITIONS = 4096;

/** Where no shape seems to recur, a plan is kept for one in this many, in case that changes. */
const RARELY = 17;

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
    private readonly layout: Layout,
    /** The number of fields. */
    readonly size: number,
    /** The number of slots in use, counting those of fields that were cut. */
    readonly slotCount: number,
    /** Whether some field goes by another name than it was read with. */
    readonly isRenamed: boolean,
    /** It is unlikely to be seen again, so nothing is remembered for it, and it is collected soon. */
    readonly isTransient = false,
  ) {
    this.slots = layout.slots;
  }

  /** The shape of these names, in slots 0, 1, 2 and so on. A repeated name counts once. */
  static of(names: Iterable<string>): Shape {
    let shape = Shape.empty;
    for (const name of names) shape = shape.with(name);
    return shape;
  }

  get names(): readonly string[] {
    return (this.ownNames ??= this.layout.names.slice(0, this.size));
  }

  nameAt(position: number): string {
    return this.layout.names[position];
  }

  /** The position of a field, from 0, or -1. */
  positionOf(name: string): number {
    const { layout } = this;
    const isSmall = layout.names.length <= MAX_UNINDEXED;
    if (!isSmall) layout.positions ??= new Map(layout.names.map((known, at) => [known, at]));
    const position = isSmall ? layout.names.indexOf(name) : (layout.positions?.get(name) ?? -1);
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

    const canExtend = this.layout.names.length === this.size;
    const layout: Layout = canExtend
      ? this.layout
      : { names: this.layout.names.slice(0, this.size), slots: this.slots.slice(0, this.size) };
    const ownName = detachText(name);
    layout.names.push(ownName);
    layout.slots.push(this.slotCount);
    layout.positions?.set(ownName, this.size);
    const isTransient = this.isTransient || this.additions?.size === MAX_ADDITIONS;
    const shape = new Shape(layout, this.size + 1, this.slotCount + 1, this.isRenamed, isTransient);
    if (this.isTransient) return shape;
    // A transient shape counts too. That clears the memo in time, making room for names that recur.
    this.spend(canExtend || isTransient ? 1 : shape.size);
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
    this.spend(this.size);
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
    const layout = { names: [...slots.keys()], slots: [...slots.values()] };
    return new Shape(layout, slots.size, this.slotCount, isRenamed, this.isTransient);
  }

  /** The same fields, marked as going by other names than they were read with. */
  asRenamed(): Shape {
    const layout = { names: [...this.names], slots: this.slots.slice(0, this.size) };
    return new Shape(layout, this.size, this.slotCount, true, this.isTransient);
  }

  /** Counts a shape that this one is about to remember. Past the budget, all are forgotten. */
  private spend(names: number): void {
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
  /** How many shapes were new, less some for each that was known. */
  let novelty = 0;
  return (shape) => {
    if (shape === lastShape) return lastPlan;
    if (lastShape && isWorthKeeping) (earlier ??= new WeakMap()).set(lastShape, lastPlan);
    const isKnown = !shape.isTransient && earlier?.has(shape);
    lastPlan = isKnown ? (earlier?.get(shape) as Plan) : makePlan(shape);
    lastShape = shape;
    novelty = isKnown ? Math.max(novelty - RARELY, 0) : novelty + 1;
    const mayRecur = novelty < MAX_ADDITIONS || novelty % RARELY === 0;
    isWorthKeeping = !isKnown && !shape.isTransient && mayRecur;
    return lastPlan;
  };
}
