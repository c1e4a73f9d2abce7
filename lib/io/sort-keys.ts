/** One part of what rows are ordered by. It is plain data, so that it can go to disk with its row. */
export type SortKey = number | bigint | string | null;

export type KeyOrder = (a: SortKey, b: SortKey) => number;

export const ascendingNumbers: KeyOrder = (a, b) => (a as number) - (b as number);

/**
 * The indexes from 0 to `size` in the order of their keys, equal ones as they came. Each part is
 * sorted only among the rows that tie on the parts before it.
 */
export function sortedIndexes(
  size: number,
  keys: readonly SortKey[][],
  orders: readonly KeyOrder[],
): Uint32Array {
  const indexes = Uint32Array.from({ length: size }, (_, index) => index);
  const sortFrom = (part: number, range: Uint32Array): void => {
    const column = keys[part];
    const order = orders[part];
    sortRange(range, column, order);
    if (part + 1 === orders.length) return;
    for (let start = 0, end = 1; start < range.length; start = end++) {
      while (end < range.length && order(column[range[start]], column[range[end]]) === 0) end++;
      if (end - start > 1) sortFrom(part + 1, range.subarray(start, end));
    }
  };
  if (orders.length > 0) sortFrom(0, indexes);
  return indexes;
}

function sortRange(range: Uint32Array, column: readonly SortKey[], order: KeyOrder): void {
  range.set(Array.from(range).sort((a, b) => order(column[a], column[b])));
}
