import { expect } from "chai";
import { removeEmptyColumns } from "millrace";
import { linesAfter } from "../support/lines.js";

describe("removeEmptyColumns", () => {
  it("drops only what is empty everywhere", async () => {
    expect(await linesAfter(["a=,b=,c=1", "b=2,a="], removeEmptyColumns())).to.eql([
      "b=,c=1",
      "b=2",
    ]);
  });
});
