import { expect } from "chai";
import { put, top } from "millrace";
import { linesAfter } from "../support/lines.js";
import { collect } from "../support/streams.js";

describe("top", () => {
  const lines = ["g=a,x=2.50,y=1", "g=b,x=7,y=3", "g=a,x=10,y=0", "g=a,x=1,y=2", "g=a,y=9"];

  it("gives the greatest values of each field, and pads short groups", async () => {
    expect(
      await linesAfter(lines, top({ fields: ["x", "y"], count: 2, groupBy: ["g"], output: "n" })),
    ).to.eql([
      "g=a,n=1,x_top=10,y_top=2",
      "g=a,n=2,x_top=2.50,y_top=1",
      "g=b,n=1,x_top=7,y_top=3",
      "g=b,n=2,x_top=,y_top=",
    ]);
  });

  it("gives the records with the least values", async () => {
    expect(
      await linesAfter(lines, top({ fields: ["x"], count: 2, least: true, wholeRecords: true })),
    ).to.eql(["g=a,x=1,y=2", "g=a,x=2.50,y=1"]);
  });

  it("tells ints past 2^53 apart", async () => {
    const records = [1n, 3n, 2n].map((offset) => ({ x: 2n ** 62n + offset }));
    expect(await collect(records, top({ fields: ["x"] }))).to.eql([
      { top_idx: 1, x_top: 2n ** 62n + 3n },
    ]);
  });

  it("gives whole records only by a single field", () => {
    expect(() => top({ fields: ["x", "y"], wholeRecords: true })).to.throw("a single field");
  });

  it("gives numbers for strings of digits", async () => {
    expect(await collect([{ x: "5" }, { x: "12" }], top({ fields: ["x"] }))).to.eql([
      { top_idx: 1, x_top: 12 },
    ]);
  });

  it("gives each record its own copy of a map that it groups by", async () => {
    const stages = [top({ fields: ["x"], count: 2, groupBy: ["m"] }), put("$m.a += 1")];
    const records = await collect([{ m: { a: 1 }, x: 1 }], ...stages);
    expect(records.map(({ m }) => m.a)).to.eql([2, 2]);
  });
});
