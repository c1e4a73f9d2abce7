import { expect } from "chai";
import { label } from "millrace";
import { linesAfter } from "../support/lines.js";

describe("label", () => {
  it("names the first fields, and drops a later one of that name", async () => {
    expect(await linesAfter(["a=1,b=2,c=3,d=4", "a=5"], label({ names: ["b", "d"] }))).to.eql([
      "b=1,d=2,c=3",
      "b=5",
    ]);
  });

  it("refuses a name that is given twice", () => {
    expect(() => label({ names: ["x", "x"] })).to.throw('"x" is given twice');
  });
});
