import { expect } from "chai";
import { groupLike } from "millrace";
import { linesAfter } from "../support/lines.js";

describe("groupLike", () => {
  it("groups by the names in their order", async () => {
    expect(await linesAfter(["a=1,b=1", "b=2,a=2", "a=3,b=3"], groupLike())).to.eql([
      "a=1,b=1",
      "a=3,b=3",
      "b=2,a=2",
    ]);
  });
});
