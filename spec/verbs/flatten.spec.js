import { expect } from "chai";
import { flatten } from "millrace";
import { collect } from "../support/streams.js";

describe("flatten", () => {
  it("spreads maps and arrays", async () => {
    expect(await collect([{ a: { b: [1, 2] }, c: {} }], flatten())).to.eql([
      { "a.b.1": 1, "a.b.2": 2, c: "{}" },
    ]);
  });

  it("takes fields and a separator", async () => {
    expect(
      await collect([{ a: { b: 1 }, c: { d: 2 } }], flatten({ fields: ["a"], separator: ":" })),
    ).to.eql([{ "a:b": 1, c: { d: 2 } }]);
  });
});
