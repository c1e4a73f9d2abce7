import { expect } from "chai";
import fc from "fast-check";
import { RangeDecoder } from "../../build/text/range-decoder.js";
import { holds, textFrom } from "../support/properties.js";

describe("a decoder of ranges", () => {
  const texts = fc.array(textFrom([..."aé王😀"], { minLength: 1, maxLength: 30, size: "max" }), {
    minLength: 1,
  });

  it("gives the text of each range, in whatever order they are asked for", () =>
    holds(texts, fc.constantFrom(1, 1, 7, 499, 1499), async (some, stride) => {
      const fields = Array.from({ length: 1500 }, (_, index) => some[index % some.length]);
      const starts = [0];
      for (const field of fields) starts.push(starts.at(-1) + Buffer.byteLength(field));
      const decoder = new RangeDecoder(Buffer.from(fields.join("")));
      const order = fields.map((_, index) => (index * stride) % fields.length);
      const decoded = order.map((index) => decoder.decode(starts[index], starts[index + 1]));
      expect(decoded.join("|")).to.equal(order.map((index) => fields[index]).join("|"));
    }));
});
