// The logic of verbs that go by field names, worked out once for each shape.
import type { Row } from "../../records/row.js";
import { perShape, type Shape } from "../../records/shape.js";
import type { VerbContext, VerbLogic } from "../../stream/verb.js";
import type { Regex } from "../../values/regex.js";
import { detachText } from "../../values/text.js";
import type { Value } from "../../values/value.js";

/** The logic of a verb that only cuts, moves or renames fields. */
export function rearranging(context: VerbContext, arrange: (shape: Shape) => Shape): VerbLogic {
  const arranged = perShape(arrange);
  return {
    row(row) {
      row.shape = arranged(row.shape);
      context.emit(row);
    },
  };
}

/** Adds the names that a row lacks. With `only`, the row has just these names, in their order. */
export function filling(
  names: readonly string[],
  filler: Value,
  { only }: { only: boolean },
): (row: Row) => Row {
  const planFor = perShape((shape) => {
    const missing = names.filter((name) => !shape.has(name));
    const widened = missing.reduce((sofar, name) => sofar.with(name), shape);
    const filled = only ? widened.select(names) : widened;
    return { filled, gaps: missing.map((name) => filled.positionOf(name)) };
  });
  return (row) => {
    const { filled, gaps } = planFor(row.shape);
    row.shape = filled;
    for (const position of gaps) row.setAt(position, filler);
    return row;
  };
}

/** Makes a function that sets a field: where it stands, or else first in the row. */
export function prepending(name: string): (row: Row, value: Value) => void {
  const withFieldFirst = perShape((shape) =>
    shape.has(name) ? shape : shape.with(name).select([name, ...shape.names]),
  );
  return (row, value) => {
    row.shape = withFieldFirst(row.shape);
    row.set(name, value);
  };
}

/** The positions of those of the fields that each shape has; without fields, of all. */
export function chosenPositions(fields?: readonly string[]): (shape: Shape) => number[] {
  const chosen = fields && new Set(fields);
  return perShape((shape) =>
    shape.names.flatMap((name, position) => ((chosen?.has(name) ?? true) ? [position] : [])),
  );
}

/** Numbers the distinct lists of names that it is given, from 0, in first-seen order. */
export function numberingNames(): (names: readonly string[]) => number {
  const numbers = new Map<string, number>();
  return (names) => {
    const key = JSON.stringify(names);
    const number = numbers.get(key) ?? numbers.size;
    numbers.set(key, number);
    return number;
  };
}

export function matchesAny(regexes: readonly Regex[], name: string): boolean {
  return regexes.some((regex) => regex.test(name));
}

/** The names that match the first regex, then those that match the second, and so on. */
export function namesMatching({ names }: Shape, regexes: readonly Regex[]): string[] {
  return regexes.flatMap((regex) => names.filter((name) => regex.test(name)));
}

/** The lists come from the data, so only this many are remembered for a shape. */
const MOST_REMEMBERED = 1024;

/** Like `perShape`, for a plan that also depends on a list of names or positions. */
export function perShapeAndList<Item extends string | number, Plan>(
  makePlan: (shape: Shape, list: readonly Item[]) => Plan,
): (shape: Shape, list: readonly Item[]) => Plan {
  const memoFor = perShape<{ root: ListMemo<Item, Plan>; size: number }>(() => ({
    root: {},
    size: 0,
  }));
  return (shape, list) => {
    const memo = memoFor(shape);
    let node = memo.root;
    for (const item of list) {
      let next = node.next?.get(item);
      if (!next) {
        if (memo.size++ >= MOST_REMEMBERED) return makePlan(shape, list);
        (node.next ??= new Map()).set(detached(item), (next = {}));
      }
      node = next;
    }
    return (node.plan ??= makePlan(shape, list.map(detached)));
  };
}

function detached<Item extends string | number>(item: Item): Item {
  return typeof item === "string" ? (detachText(item) as Item) : item;
}

interface ListMemo<Item, Plan> {
  plan?: Plan;
  next?: Map<Item, ListMemo<Item, Plan>>;
}
