import { expect } from "chai";
import { chain, countDistinct } from "millrace";
import { collect } from "../support/streams.js";

describe("countDistinct", () => {
  const records = [
    { a: "x,y", b: "z", id: 1 },
    { a: "x", b: "y,z", id: 2 },
    { a: "x", b: "y,z", id: 3 },
    { a: "x", id: 4 },
  ];

  it("keeps combinations apart whose texts join alike", async () => {
    expect(await collect(records, countDistinct({ fields: ["a", "b"] }))).to.eql([
      { a: "x,y", b: "z", count: 1 },
      { a: "x", b: "y,z", count: 2 },
    ]);
  });

  it("compares the other fields of each record", async () => {
    expect(await collect(records, countDistinct({ exceptFields: ["id"], output: "n" }))).to.eql([
      { a: "x,y", b: "z", n: 1 },
      { a: "x", b: "y,z", n: 2 },
      { a: "x", n: 1 },
    ]);
  });

  for (const choice of [{ fields: ["a", "b"] }, { exceptFields: ["id"] }]) {
    it(`counts each field by itself, given ${Object.keys(choice)}`, async () => {
      expect(await collect(records, countDistinct({ ...choice, separately: true }))).to.eql([
        { field: "a", value: "x,y", count: 1 },
        { field: "a", value: "x", count: 3 },
        { field: "b", value: "z", count: 1 },
        { field: "b", value: "y,z", count: 2 },
      ]);
    });
  }

  it("names the number of combinations as asked, but as Miller does after -n", async () => {
    const stage = countDistinct({ fields: ["a"], countGroups: true, output: "n" });
    expect(await collect(records, stage)).to.eql([{ n: 2 }]);
    expect(await collect(records, chain("count-distinct -g a -n -o n"))).to.eql([{ count: 2 }]);
  });

  it("refuses options that exclude each other", () => {
    expect(() => chain("count-distinct -f a -n -u")).to.throw("exclude each other");
    expect(() => countDistinct({})).to.throw("fields (-f) or exceptFields (-x) is required");
  });
});
