import { expect } from "chai";
import { jsonParse } from "millrace";
import { collect } from "../support/streams.js";

describe("jsonParse", () => {
  it("parses the chosen fields", async () => {
    expect(
      await collect([{ a: '{"x": [1]}', b: "7", c: "[]" }], jsonParse({ fields: ["a", "b"] })),
    ).to.eql([{ a: { x: [1] }, b: 7, c: "[]" }]);
  });

  it("makes an error value of other text", async () => {
    const [{ a }] = await collect([{ a: "{x" }], jsonParse());
    expect(a.code).to.equal("BAD_VALUE");
    expect(a.message).to.include('"{x" is not JSON');
  });

  it("can keep other text", async () => {
    expect(await collect([{ a: "{x", b: "null" }], jsonParse({ keepInvalid: true }))).to.eql([
      { a: "{x", b: null },
    ]);
  });
});
