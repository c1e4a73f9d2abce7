import { expect } from "chai";
import { reorder } from "millrace";
import { linesAfter } from "../support/lines.js";

describe("reorder", () => {
  it("moves fields to the start", async () => {
    expect(await linesAfter(["a=1,b=2,c=3,d=4"], reorder({ fields: ["c", "b"] }))).to.eql([
      "c=3,b=2,a=1,d=4",
    ]);
  });

  it("moves fields to the end", async () => {
    expect(
      await linesAfter(["a=1,b=2,c=3,d=4"], reorder({ fields: ["b", "a"], atEnd: true })),
    ).to.eql(["c=3,d=4,b=2,a=1"]);
  });

  it("moves fields before another", async () => {
    expect(
      await linesAfter(["a=1,b=2,c=3,d=4"], reorder({ fields: ["d", "a"], before: "c" })),
    ).to.eql(["b=2,d=4,a=1,c=3"]);
  });

  it("moves fields after another, which stays", async () => {
    expect(
      await linesAfter(["a=1,b=2,c=3,d=4"], reorder({ fields: ["d", "b"], after: "b" })),
    ).to.eql(["a=1,b=2,d=4,c=3"]);
  });

  it("moves nothing next to a field that is absent", async () => {
    expect(await linesAfter(["a=1,b=2,c=3,d=4"], reorder({ fields: ["d"], after: "z" }))).to.eql([
      "a=1,b=2,c=3,d=4",
    ]);
  });

  it("moves fields regex by regex", async () => {
    expect(await linesAfter(["a=1,b=2,c=3,d=4"], reorder({ regex: [/d/, /[bc]/] }))).to.eql([
      "d=4,b=2,c=3,a=1",
    ]);
  });
});
