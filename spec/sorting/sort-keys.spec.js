import { expect } from "chai";
import fc from "fast-check";
import { sortedIndexes } from "../../build/sorting/radix-sort.js";
import { SortKeys } from "../../build/sorting/sort-keys.js";
import { compareNaturally, compareNumbers, compareText } from "../../build/values/ordering.js";
import { holds, textFrom } from "../support/properties.js";

describe("sort keys", () => {
  const text = textFrom([..."ab!019\0\x01é\uffff😀", "\udc80", "a".repeat(9)], { maxLength: 4 });
  const number = fc.oneof(
    fc.double(),
    fc.constantFrom(0, -0, 1, -1, 2 ** 53, -(2 ** 63), 2n ** 63n - 1n, NaN, -NaN, Infinity),
    fc.bigInt({ min: 2n ** 53n, max: 2n ** 53n + 3n }),
    fc.bigInt({ min: -(2n ** 63n), max: 2000n - 2n ** 63n }),
  );
  const numberOrText = (a, b) => {
    if (typeof a === "string") return typeof b === "string" ? compareText(a, b) : 1;
    return typeof b === "string" ? -1 : compareNumbers(a, b);
  };
  const KINDS = [
    { add: (keys, key) => keys.addText(key), order: compareText },
    { add: (keys, key) => keys.addNaturalText(key), order: compareNaturally },
    {
      add: (keys, key) => (typeof key === "string" ? keys.addNonNumber(key) : keys.addNumber(key)),
      order: numberOrText,
    },
  ];
  const rows = fc.array(fc.tuple(text, text, fc.oneof(number, number, text)), {
    maxLength: 300,
    size: "max",
  });
  const parts = fc.array(fc.tuple(fc.nat(2), fc.constantFrom(1, -1)), { maxLength: 3 });

  it("sort by radix as their values do by comparisons, and stably", () =>
    holds(rows, parts, async (values, by) => {
      const keys = new SortKeys();
      for (const row of values) {
        for (const [kind, sign] of by) {
          const start = keys.size;
          KINDS[kind].add(keys, row[kind]);
          if (sign < 0) keys.reverseFrom(start);
        }
        keys.endKey();
      }
      const compare = (a, b) =>
        by
          .map(([kind, sign]) => sign * KINDS[kind].order(values[a][kind], values[b][kind]))
          .find(Boolean) ?? 0;
      expect([...sortedIndexes(keys)]).to.eql([...values.keys()].sort(compare));
    }));
});
