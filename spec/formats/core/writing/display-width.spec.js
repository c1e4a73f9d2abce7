import { expect } from "chai";
import stringWidth from "string-width";
import { displayWidth } from "../../../../build/formats/core/writing/display-width.js";

describe("displayWidth", () => {
  it("agrees with string-width on the characters that it measures by itself", () => {
    const range = (first, last, step) =>
      Array.from({ length: (last - first) / step }, (_, n) => first + n * step);
    const codes = [
      ...range(0x300, 0x600, 1),
      ...range(0x1e00, 0x2100, 1),
      ...range(0x3000, 0x3100, 1),
      ...range(0x4e00, 0xd800, 64),
      ...range(0xff00, 0xff80, 1),
    ];
    const texts = codes.map((code) => `a${String.fromCharCode(code)}`);
    expect(texts.filter((text) => displayWidth(text) !== stringWidth(text))).to.eql([]);
  });

  it("gives a byte that is not UTF-8 one column", () => {
    expect(displayWidth("caf\udce9")).to.equal(4);
  });
});
