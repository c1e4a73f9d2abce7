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
  });

  it("does so for inputs that the kernel takes in pieces, whatever it held before", () => {
    for (const length of [400_003, 131_073, 131_072, 5000, 4097]) {
      expect(countLines(Buffer.alloc(length, "\n"))).to.equal(length);
      expect(countLines(Buffer.alloc(length, "aé\n"))).to.equal(Math.floor(length / 4));
    }
  });
});
