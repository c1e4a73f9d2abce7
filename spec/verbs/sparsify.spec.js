import { expect } from "chai";
import { sparsify, unsparsify } from "millrace";
import { linesAfter } from "../support/lines.js";
import { collect } from "../support/streams.js";

describe("sparsify", () => {
  it("drops empty fields record by record", async () => {
    expect(await linesAfter(["a=,b=1,c=", "a=1,b=,c=", "a=,b=2,c=3"], sparsify())).to.eql([
      "b=1",
      "a=1",
      "b=2,c=3",
    ]);
  });

  it("takes fields and another filler", async () => {
    expect(
      await linesAfter(["a=0,b=0,c="], sparsify({ fields: ["a", "c"], filledWith: "0" })),
    ).to.eql(["b=0,c="]);
  });

  it("undoes unsparsify with a filler that is not text", async () => {
    const records = [{ a: 1 }, { b: "" }];
    for (const filler of [0, null, false]) {
      const stages = [unsparsify({ fillWith: filler }), sparsify({ filledWith: filler })];
      expect(await collect(records, ...stages)).to.eql(records);
    }
  });

  it("is right for more patterns than it remembers", async () => {
    const names = [..."abcdefghijkl"];
    const entries = Array.from({ length: 4096 }, (_, bits) =>
      names.map((name, at) => [name, (bits >> at) & 1 || ""]),
    );
    expect(await collect(entries.map(Object.fromEntries), sparsify())).to.eql(
      entries.map((pairs) => Object.fromEntries(pairs.filter(([, value]) => value))),
    );
  });
});
