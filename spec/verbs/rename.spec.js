import { expect } from "chai";
import { chain, rename } from "millrace";
import { linesAfter } from "../support/lines.js";

describe("rename", () => {
  it("renames in place", async () => {
    expect(await linesAfter(["a=1,b=2"], rename({ fields: { a: "x", z: "y" } }))).to.eql([
      "x=1,b=2",
    ]);
  });

  it("gives a name that is taken the value", async () => {
    expect(await linesAfter(["a=1,b=2,c=3"], rename({ fields: { a: "c" } }))).to.eql(["b=2,c=1"]);
  });

  it("does not rename a field again by its new name", async () => {
    expect(await linesAfter(["a=1,c=3", "b=2"], rename({ fields: { a: "b", b: "d" } }))).to.eql([
      "b=1,c=3",
      "d=2",
    ]);
  });

  it("loses no field whose name another takes over", async () => {
    expect(await linesAfter(["a=1,b=2"], rename({ fields: { a: "b", b: "a" } }))).to.eql([
      "b=1,a=2",
    ]);
    expect(await linesAfter(["a=1,xa=2"], rename({ fields: [[/^/, "x"]] }))).to.eql(["xa=1,xxa=2"]);
  });

  it("takes the last new name that is given for a field", async () => {
    expect(await linesAfter(["a=1"], chain("rename a,b,a,c"))).to.eql(["c=1"]);
  });

  it("applies regexes one after another", async () => {
    expect(await linesAfter(["a=1"], chain("rename -r a,b,b,c"))).to.eql(["c=1"]);
  });

  it("takes regexes with captures", async () => {
    expect(await linesAfter(["x_a=1,b=2"], rename({ fields: [[/^x_(.)/, "\\1_x"]] }))).to.eql([
      "a_x=1,b=2",
    ]);
  });

  it("replaces the first match", async () => {
    expect(await linesAfter(["a a a=1"], rename({ fields: { " ": "_" }, asRegex: true }))).to.eql([
      "a_a a=1",
    ]);
  });

  it("replaces every match", async () => {
    expect(await linesAfter(["a a a=1"], rename({ fields: { " ": "_" }, global: true }))).to.eql([
      "a_a_a=1",
    ]);
  });

  it("needs a new name for each old one", () => {
    expect(() => chain("rename a,b,c")).to.throw('rename: "c" has no new name');
    expect(() => rename({ fields: [["a"]] })).to.throw("pairs of an old name and a new one");
  });
});
