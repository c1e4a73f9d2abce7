import { expect } from "chai";
import { chain, gap } from "millrace";
import { linesAfter } from "../support/lines.js";

describe("gap", () => {
  it("parts runs of a length", async () => {
    expect(await linesAfter(["a=1", "a=2", "a=3", "a=4"], gap({ count: 2 }))).to.eql([
      "a=1",
      "a=2",
      "",
      "a=3",
      "a=4",
    ]);
  });

  it("parts runs of a value", async () => {
    expect(await linesAfter(["a=1", "a=1", "b=1", "a=2"], gap({ groupBy: ["a"] }))).to.eql([
      "a=1",
      "a=1",
      "",
      "b=1",
      "",
      "a=2",
    ]);
  });

  it("ignores -n beside -g", async () => {
    expect(await linesAfter(["a=1", "a=1"], chain("gap -n 1 -g a"))).to.eql(["a=1", "a=1"]);
  });
});
