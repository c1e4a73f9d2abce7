import { expect } from "chai";
import fc from "fast-check";
import { sortedIndexes } from "../../build/sorting/sort-keys.js";
import { compareNumbers } from "../../build/values/ordering.js";
import { holds } from "../support/properties.js";

describe("the radix sort", () => {
  const caseless = (a, b) => a.toLowerCase().localeCompare(b.toLowerCase());
  const reversed = (order) => (a, b) => order(b, a);
  const double = fc.oneof(fc.double({ noNaN: true }), fc.constantFrom(0, -0, 1, -1, 2 ** 53));
  const anyNumber = fc.oneof(
    fc.double(),
    fc.bigInt({ min: 2n ** 53n, max: 2n ** 53n + 3n }),
    double,
  );
  const rows = fc.array(fc.tuple(fc.constantFrom("a", "A", "b", ""), double, anyNumber), {
    size: "medium",
  });

  it("agrees with a stable sort by comparisons", () =>
    holds(rows, fc.shuffledSubarray([0, 1, 2]), fc.boolean(), async (keys, parts, isDescending) => {
      const ascending = parts.map((part) => (part === 0 ? caseless : compareNumbers));
      const orders = isDescending ? ascending.map(reversed) : ascending;
      const columns = parts.map((part) => keys.map((key) => key[part]));
      const compare = (a, b) =>
        orders.map((order, n) => order(columns[n][a], columns[n][b])).find(Boolean) ?? 0;
      expect([...sortedIndexes(keys.length, columns, orders)]).to.eql(
        [...keys.keys()].sort(compare),
      );
    }));
});
