import { expect } from "chai";
import fc from "fast-check";
import { countLines } from "../../build/kernel/count-lines.js";

describe("countLines", () => {
  it("agrees with a plain count, at any offset in a buffer", () => {
    const byte = fc.constantFrom(0x0a, 0x0a, 0x8a, 0x0b, 0x09, 0, 0xff);
    const property = fc.property(fc.array(byte, { size: "large" }), fc.nat(7), (list, start) => {
      const bytes = Buffer.from(list).subarray(start);
      expect(countLines(bytes)).to.equal(bytes.filter((each) => each === 0x0a).length);
    });
    fc.assert(property, { seed: 1 });
    expect(countLines(Buffer.alloc(5000, "\n"))).to.equal(5000);
  });
});
