import { detachText, detachValue } from "../values/detach.js";
import { intSpelledBy } from "../values/inference.js";
import type { Value } from "../values/value.js";
import { RecentGroups } from "./recent-groups.js";
import { Row } from "../records/row.js";
import { perShape, type Shape } from "../records/shape.js";

/** The positions of some fields in each shape, or nothing for a shape that lacks one. */
export function positionsOf(fields: readonly string[]): (shape: Shape) => number[] | undefined {
  return perShape((shape) => {
    const positions = fields.map((field) => shape.positionOf(field));
    return positions.includes(-1) ? undefined : positions;
  });
}

export interface Group<State> {
  /** The values of the group's fields, as its first row had them. */
  readonly values: readonly Value[];
  /** Its place in first-seen order, from 0. */
  readonly index: number;
  state: State;
}

/** One level of maps for each field, so that `x,y` and `z` can never be taken for `x` and `y,z`. */
type Level<State> = Map<string | number, Level<State> | Group<State>>;

/** A job may have many small groupings, for which the fast path would only take up memory. */
const LOOK_UPS_FOR_RECENT = 256;

/** Some state for each distinct combination of the texts of some fields, in first-seen order. */
export class Grouping<State> {
  readonly groups: Group<State>[] = [];
  private readonly root: Level<State> = new Map();
  private recent: RecentGroups<Group<State>> | undefined = undefined;
  private lookUps = 0;
  private readonly positionsIn: (shape: Shape) => number[] | undefined;

  /** Without fields, all rows are one group. */
  constructor(
    readonly fields: readonly string[],
    private readonly createState: () => State,
  ) {
    this.positionsIn = positionsOf(fields);
  }

  /** The row's group, which is made if it is new. A row that lacks a field has none. */
  groupOf(row: Row): Group<State> | undefined {
    const positions = this.positionsIn(row.shape);
    if (!positions) return undefined;
    if (positions.length === 0) {
      return this.groups.length > 0 ? this.groups[0] : this.add(row, positions);
    }
    if (!this.recent && this.lookUps++ < LOOK_UPS_FOR_RECENT) return this.lookUp(row, positions);
    this.recent ??= new RecentGroups(positions.length);
    const recent = this.recent.find(row, positions);
    if (recent) return recent;
    const group = this.lookUp(row, positions);
    this.recent.remember(group);
    return group;
  }

  /** A new row of the group's fields, for a verb to add its results to. */
  rowOf(group: Group<State>): Row {
    return Row.from(this.fields.map((field, index) => [field, group.values[index]]));
  }

  private lookUp(row: Row, positions: number[]): Group<State> {
    let level = this.root;
    for (let depth = 0; ; depth++) {
      const text = row.textAt(positions[depth]);
      // Among many ids, a number is found sooner than a string.
      const key = intSpelledBy(text) ?? text;
      const isLast = depth === positions.length - 1;
      let next = level.get(key);
      if (!next) {
        next = isLast ? this.add(row, positions) : new Map();
        level.set(key === text ? detachText(text) : key, next);
      }
      if (isLast) return next as Group<State>;
      level = next as Level<State>;
    }
  }

  private add(row: Row, positions: number[]): Group<State> {
    const values = positions.map((position) => detachValue(row.valueAt(position)));
    const group = { values, index: this.groups.length, state: this.createState() };
    this.groups.push(group);
    return group;
  }
}
