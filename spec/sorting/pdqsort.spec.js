import { expect } from "chai";
import fc from "fast-check";
import { pdqsort } from "../../build/sorting/pdqsort.js";
import { holds } from "../support/properties.js";

describe("pdqsort", () => {
  const ascending = (a, b) => a - b;

  it("sorts, whatever the pattern", () =>
    holds(
      fc.array(fc.nat(40), { maxLength: 400, size: "max" }),
      fc.nat(400),
      async (numbers, split) => {
        const front = numbers.slice(0, split).sort(ascending);
        const expected = numbers.toSorted(ascending);
        expect(pdqsort([...front, ...numbers.slice(split)], ascending)).to.eql(expected);
        expect(pdqsort([...front.reverse(), ...numbers.slice(split)], ascending)).to.eql(expected);
      },
    ));

  it("leaves ties as Miller's least-frequent does", () => {
    const countOf = (id) => (id * id) % 7;
    const ids = Array.from({ length: 20 }, (_, id) => id);
    expect(pdqsort(ids, (a, b) => countOf(a) - countOf(b))).to.eql([
      14, 0, 7, 8, 1, 15, 13, 6, 10, 11, 4, 3, 17, 18, 9, 5, 12, 2, 16, 19,
    ]);
  });
});
