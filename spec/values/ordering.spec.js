import { expect } from "chai";
import { collate, compareNaturally, compareText } from "../../build/values/ordering.js";
import { holds, textFrom } from "../support/properties.js";

describe("ordering", () => {
  it("orders text as its UTF-8 bytes", () => {
    const text = textFrom([..."aZé\uff5e😀"]);
    return holds(text, text, async (a, b) => {
      expect(Math.sign(compareText(a, b))).to.equal(Buffer.from(a).compare(Buffer.from(b)));
    });
  });

  it("orders runs of digits by their value, however long", () => {
    const sorted = [
      "",
      "0",
      "2",
      "010",
      "a",
      "a0",
      "a0b",
      "a2",
      "a2b1",
      "a10",
      "a99999999999999999998",
      "a99999999999999999999",
      "ab",
    ];
    expect(sorted.toReversed().sort(compareNaturally)).to.eql(sorted);
    expect(compareNaturally("x007", "x7")).to.equal(0);
  });

  it("orders mixed values by kind, and big ints exactly", () => {
    const sorted = [-1.5, 2 ** 53, 2n ** 53n + 1n, NaN, false, true, "", "1", "a", [1], new Map()];
    expect(sorted.toReversed().sort(collate)).to.eql(sorted);
  });
});
