import { expect } from "chai";
import fc from "fast-check";
import { PADDING } from "../../build/records/reused-text.js";
import { TextChunk } from "../../build/records/text-chunk.js";
import { inferSlice } from "../../build/values/inference.js";
import { holds, textFrom } from "../support/properties.js";

describe("inference on bytes", () => {
  const text = fc.oneof(
    textFrom([..."000123456789.-"], { maxLength: 18, size: "max" }),
    textFrom([..."001.-+ex é"], { maxLength: 5 }),
  );

  it("keeps the same types and spellings as inference on text, whatever stands around a field", () =>
    holds(fc.array(text, { minLength: 30 }), async (fields) => {
      const bytes = Buffer.from(fields.join("") + "\0".repeat(PADDING));
      const chunk = new TextChunk(bytes, inferSlice);
      let end = 0;
      for (const field of fields) chunk.addField(end, (end += Buffer.byteLength(field)));
      for (const [index, field] of fields.entries()) {
        expect(chunk.valueAt(index), field).to.eql(inferSlice(field, 0, field.length));
        expect(chunk.textAt(index)).to.equal(field);
      }
    }));
});
