import { expect } from "chai";
import { unflatten } from "millrace";
import { collect } from "../support/streams.js";

describe("unflatten", () => {
  it("builds maps and arrays", async () => {
    expect(await collect([{ "a.b.1": 1, "a.b.2": 2, c: "{}" }], unflatten())).to.eql([
      { a: { b: [1, 2] }, c: {} },
    ]);
  });

  it("takes fields and a separator", async () => {
    expect(
      await collect([{ "a:b": 1, "c:d": 2 }], unflatten({ fields: ["a"], separator: ":" })),
    ).to.eql([{ a: { b: 1 }, "c:d": 2 }]);
  });

  it("restores empty collections in a record without paths", async () => {
    expect(await collect([{ a: "[]", b: "{}" }], unflatten({ fields: ["a"] }))).to.eql([
      { a: [], b: "{}" },
    ]);
  });
});
