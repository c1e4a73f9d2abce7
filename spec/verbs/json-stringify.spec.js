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
});
