import { expect } from "chai";
import { fillEmpty } from "millrace";
import { collect } from "../support/streams.js";

describe("fillEmpty", () => {
  it("fills with N/A", async () => {
    expect(await collect([{ a: "", b: 0 }], fillEmpty())).to.eql([{ a: "N/A", b: 0 }]);
  });

  it("reads a filler as a number", async () => {
    expect(await collect([{ a: "" }], fillEmpty({ fillWith: "0" }))).to.eql([{ a: 0 }]);
  });

  it("can keep the filler as text", async () => {
    expect(await collect([{ a: "" }], fillEmpty({ fillWith: "0", asText: true }))).to.eql([
      { a: "0" },
    ]);
  });
});
