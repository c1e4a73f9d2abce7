import { expect } from "chai";
import { nearest } from "../../build/errors/did-you-mean.js";

describe("did you mean", () => {
  it("finds a typo, a swap, letter case and a stray space", () => {
    const names = ["id", "name", "quantity", " city"];
    expect(["quantty", "nmae", "ID", "city"].map((word) => nearest(word, names))).to.eql([
      "quantity",
      "name",
      "id",
      " city",
    ]);
  });

  it("does not take one short name for another", () => {
    expect(nearest("x", ["y", "xy"])).to.equal(undefined);
    expect(nearest("total", ["name"])).to.equal(undefined);
  });
});
