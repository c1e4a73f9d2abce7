import { expect } from "chai";
import { tac } from "millrace";
import { linesAfter } from "../support/lines.js";

describe("tac", () => {
  it("reverses the records", async () => {
    expect(await linesAfter(["a=1", "b=2", "c=3"], tac())).to.eql(["c=3", "b=2", "a=1"]);
  });
});
