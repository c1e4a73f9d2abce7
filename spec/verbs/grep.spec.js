import { expect } from "chai";
import { grep } from "millrace";
import { linesAfter } from "../support/lines.js";

describe("grep", () => {
  it("matches across names and values", async () => {
    expect(await linesAfter(["a=1,b=2", "a=1,c=2"], grep({ regex: /1,b=/ }))).to.eql(["a=1,b=2"]);
  });

  it("inverts, and ignores case", async () => {
    expect(
      await linesAfter(["a=X", "a=y"], grep({ regex: "x", ignoreCase: true, invert: true })),
    ).to.eql(["a=y"]);
  });

  it("can leave the names out", async () => {
    expect(await linesAfter(["a=1,b=2", "b=a"], grep({ regex: "^1,2$", valuesOnly: true }))).to.eql(
      ["a=1,b=2"],
    );
  });
});
