import { expect } from "chai";
import { sparsify } from "millrace";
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
    expect(await linesAfter(["a=0,b=0,c="], sparsify({ fields: ["a", "c"], filler: "0" }))).to.eql([
      "b=0,c=",
    ]);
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
