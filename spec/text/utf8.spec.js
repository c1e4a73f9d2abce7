import { expect } from "chai";
import fc from "fast-check";
import { bytesToText, textToBytes } from "../../build/text/utf8.js";
import { holds } from "../support/properties.js";

describe("bytes as text", () => {
  it("gives any bytes back as they were", () => {
    const edges = [0x41, 0x80, 0x8f, 0x90, 0xa0, 0xbf, 0xc0, 0xc2, 0xe0, 0xed, 0xf0, 0xf4, 0xff];
    return holds(fc.array(fc.constantFrom(...edges), { size: "medium" }), async (values) => {
      const bytes = Buffer.from(values);
      expect(textToBytes(bytesToText(bytes))).to.eql(bytes);
    });
  });

  it("decodes long input as it does short", () => {
    const text = "\ufeffaé王😀\uffff".repeat(1000);
    expect(bytesToText(Buffer.from(text))).to.equal(text);
  });

  it("decodes the characters around a byte that is not UTF-8", () => {
    const bytes = Buffer.concat([Buffer.from("é王"), Buffer.of(0xe9), Buffer.from("💩")]);
    expect(bytesToText(bytes)).to.equal("é王\udce9💩");
  });
});
