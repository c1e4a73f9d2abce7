import { perShape, type Shape } from "../../records/shape.js";
import { detachText } from "../../values/detach.js";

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
