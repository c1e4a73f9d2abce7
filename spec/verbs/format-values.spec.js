import { expect } from "chai";
import { formatValues, writeCsv } from "millrace";
import { textOf } from "../support/streams.js";

describe("formatValues", () => {
  const after = (options) =>
    textOf([{ i: 255, f: 0.5, s: "ab", b: true }], formatValues(options), writeCsv());

  it("gives floats six decimals by default", async () => {
    expect(await after()).to.equal("i,f,s,b\n255,0.500000,ab,true\n");
  });

  it("takes a format for each type", async () => {
    expect(await after({ ints: "%04llx", floats: "%.1le", strings: "<%3s>" })).to.equal(
      "i,f,s,b\n00ff,5.0e-01,< ab>,true\n",
    );
  });

  it("formats ints as floats", async () => {
    expect(await after({ floats: "%.2f", intsAsFloats: true })).to.include("255.00,0.50,");
  });

  it("refuses a format that does not suit", () => {
    expect(() => formatValues({ strings: "%d" })).to.throw("strings (-s) must be a format");
  });
});
