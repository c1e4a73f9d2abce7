import { expect } from "chai";
import fc from "fast-check";
import { inferAnySpelling, inferSlice } from "../../build/values/inference.js";
import { isFloat, isNumeric, toDouble } from "../../build/values/numbers.js";
import { textOf } from "../../build/text/text.js";
import { holds, textFrom } from "../support/properties.js";

function described(value) {
  const number = isNumeric(value) ? { double: toDouble(value), isFloat: isFloat(value) } : {};
  return { text: textOf(value), ...number };
}

describe("inference", () => {
  const texts = fc.oneof(
    textFrom([..."00123456789..-+exb_ "], { maxLength: 8 }),
    fc.stringMatching(/^-?\d{1,17}(\.\d{0,17})?$/),
    fc.stringMatching(/^-?0\.0{0,9}\d{1,6}$/),
  );

  it("gives the same on its fast path as by the whole rule, and keeps the spelling", () =>
    holds(texts, async (text) => {
      const fast = described(inferSlice(`1${text}1`, 1, text.length + 1));
      expect(fast).to.eql(described(inferAnySpelling(text)));
      expect(fast.text).to.equal(text);
    }));
});
