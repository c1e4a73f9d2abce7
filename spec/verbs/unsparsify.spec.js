import { expect } from "chai";
import { unsparsify } from "millrace";
import { linesAfter } from "../support/lines.js";
import { collect } from "../support/streams.js";

describe("unsparsify", () => {
  it("gives all records all names", async () => {
    expect(await linesAfter(["a=1", "c=2,b=3", "b=4,a=5"], unsparsify())).to.eql([
      "a=1,c=,b=",
      "a=,c=2,b=3",
      "a=5,c=,b=4",
    ]);
  });

  it("adds only the named fields", async () => {
    expect(
      await collect([{ a: 1 }, { b: 2, c: 3 }], unsparsify({ fields: ["b"], fillWith: null })),
    ).to.eql([
      { a: 1, b: null },
      { b: 2, c: 3 },
    ]);
  });
});
