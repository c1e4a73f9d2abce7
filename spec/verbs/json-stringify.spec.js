import { expect } from "chai";
import { jsonStringify } from "millrace";
import { collect } from "../support/streams.js";

describe("jsonStringify", () => {
  it("writes one line", async () => {
    expect(await collect([{ a: { x: [1, 2] }, b: "t", c: 1 }], jsonStringify())).to.eql([
      { a: '{"x": [1, 2]}', b: '"t"', c: "1" },
    ]);
  });

  it("can write several lines", async () => {
    expect(
      await collect([{ a: { x: 1 }, b: 1 }], jsonStringify({ fields: ["a"], multiline: true })),
    ).to.eql([{ a: '{\n  "x": 1\n}', b: 1 }]);
  });

  it("writes floats in the format for floats", async () => {
    expect(await collect([{ a: [1.5, 2] }], jsonStringify({ floatFormat: "%.2f" }))).to.eql([
      { a: "[1.50, 2]" },
    ]);
  });
});
