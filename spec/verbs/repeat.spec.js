import { expect } from "chai";
import { cat, head, repeat } from "millrace";
import { linesAfter } from "../support/lines.js";

describe("repeat", () => {
  it("takes the count from a field", async () => {
    const stage = repeat({ field: "n", onWarning() {} });
    expect(await linesAfter(["n=2", "n=0", "n=x", "m=1", "n=1.5"], stage)).to.eql(["n=2", "n=2"]);
  });

  it("gives copies that change on their own", async () => {
    expect(await linesAfter(["a=1"], repeat({ count: 2 }), cat({ counter: "n" }))).to.eql([
      "n=1,a=1",
      "n=2,a=1",
    ]);
  });

  it("makes no more than is wanted", async () => {
    expect(await linesAfter(["a=1"], repeat({ count: 1e15 }), head({ count: 1 }))).to.eql(["a=1"]);
  });
});
