import { expect } from "chai";
import fc from "fast-check";
import { createFormatter } from "../../../../build/formats/core/writing/formatter.js";
import { OutputBuffer } from "../../../../build/formats/core/writing/output-buffer.js";
import { ReusedText } from "../../../../build/records/reused-text.js";
import { Row } from "../../../../build/records/row.js";
import { textToBytes } from "../../../../build/text/utf8.js";
import { holds, textFrom } from "../../../support/properties.js";

const ascii = textFrom([..."ab\0\x7f"], { maxLength: 70, size: "max" });
const anyText = textFrom([..."aé王\uffff😀", "\udc80", "\udcff"], { maxLength: 70, size: "max" });

describe("an output buffer", () => {
  it("has the bytes of all that was added", () =>
    holds(fc.array(fc.oneof(ascii, anyText)), async (texts) => {
      const buffer = new OutputBuffer();
      for (const text of texts) buffer.add(text);
      expect(buffer.take()).to.eql(Buffer.concat(texts.map(textToBytes)));
      expect(buffer.take()).to.have.length(0);
    }));

  it("doubles the quotes of what it puts in quotes", () =>
    holds(textFrom([...'a""é'], { maxLength: 300, size: "max" }), async (text) => {
      const buffer = new OutputBuffer();
      buffer.addQuoted(text);
      expect(buffer.take().toString()).to.equal(`"${text.replaceAll('"', '""')}"`);
    }));

  it("copies parts of a text the same before and after that has become bytes", () =>
    holds(fc.oneof(ascii, anyText), fc.nat(70), fc.nat(70), async (text, a, b) => {
      const [start, end] = [Math.min(a, b, text.length), Math.min(Math.max(a, b), text.length)];
      const reused = new ReusedText(text);
      const buffer = new OutputBuffer();
      for (let use = 0; use < 40; use++) buffer.copy(reused, start, end);
      expect(buffer.take()).to.eql(
        Buffer.concat(Array(40).fill(textToBytes(text.slice(start, end)))),
      );
    }));

  it("gets nothing of a row that fails halfway", () => {
    const failing = {
      row(_, buffer) {
        buffer.add("half");
        throw new Error("broken");
      },
    };
    const definition = { format: { nests: true }, create: () => failing };
    const formatter = createFormatter({ definition, options: {} }, { settings: {} });
    const buffer = new OutputBuffer();
    buffer.add("whole");
    expect(() => formatter.row(new Row(), buffer)).to.throw("broken");
    expect(buffer.take().toString()).to.equal("whole");
  });
});
