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
    expect(await linesAfter(["a=1,b=2", "b=a"], grep({ regex: "^1,2$", only: "values" }))).to.eql([
      "a=1,b=2",
    ]);
  });

  it("looks for the slashes and quotes around a pattern too", async () => {
    const lines = ["a=/tmp/x", "a=tmpfile", 'a=say "tmp"'];
    expect(await linesAfter(lines, grep({ regex: "/tmp/" }))).to.eql(["a=/tmp/x"]);
    expect(await linesAfter(lines, grep({ regex: '"tmp"' }))).to.eql(['a=say "tmp"']);
  });

  it("needs a valid regex", () => {
    expect(() => grep({ regex: "(" })).to.throw("not a valid regex");
    expect(() => grep({ regex: 5 })).to.throw("a regex or a string");
  });
});
