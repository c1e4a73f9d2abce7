import { expect } from "chai";
import { regularize } from "millrace";
import { linesAfter } from "../support/lines.js";

describe("regularize", () => {
  it("repeats the first order of each set of names", async () => {
    expect(await linesAfter(["b=1,a=2", "c=3", "a=4,b=5"], regularize())).to.eql([
      "b=1,a=2",
      "c=3",
      "b=5,a=4",
    ]);
  });
});
