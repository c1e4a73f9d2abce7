import { expect } from "chai";
import fc from "fast-check";
import { RowRun } from "../../../build/groups/row-run.js";
import { Row } from "../../../build/records/row.js";
import { Shape } from "../../../build/records/shape.js";
import { TextChunk } from "../../../build/records/text-chunk.js";
import { Sample } from "../../../build/stats/sample.js";
import { FieldValues } from "../../../build/stats/tallies/field-values.js";
import { Samples } from "../../../build/stats/tallies/samples.js";
import { infer, inferSlice } from "../../../build/values/inference.js";
import { holds, textFrom } from "../../support/properties.js";

describe("the fast paths of tallies", () => {
  it("read the values from bytes that inference gives", () => {
    const text = fc.oneof(
      textFrom([..."-.00159e"]),
      textFrom([..."0123456789."], { maxLength: 12 }),
    );
    return holds(fc.array(text, { minLength: 100, maxLength: 200 }), async (texts) => {
      const chunk = new TextChunk(Buffer.from(texts.join("") + "\0".repeat(16)), inferSlice);
      const run = new RowRun();
      const shape = Shape.of(["x"]);
      let start = 0;
      texts.forEach(({ length }, field) => {
        chunk.addField(start, (start += length));
        run.add(new Row(shape, chunk, field));
      });
      const batch = new FieldValues();
      batch.addAll(run, [{ position: 0, field: 0 }], 0);
      expect(texts.map((_, index) => batch.values.at(index))).to.eql(texts.map(infer));
    });
  });

  it("select the values that sorting puts in each place", () => {
    const text = fc.oneof(
      fc.constantFrom("1", "1.0", "1.00", "2.5", "2.50", "-7", "", "b", "a"),
      fc.nat(30).map(String),
    );
    const texts = fc.array(text, { minLength: 1, maxLength: 150, size: "max" });
    return holds(texts, fc.array(fc.nat(), { minLength: 5 }), async (values, places) => {
      const samples = new Samples();
      const sorted = new Sample();
      for (const value of values.map(infer)) {
        samples.add(0, value);
        sorted.add(value);
      }
      const indexes = places.map((place) => place % values.length);
      expect(indexes.map((index) => samples.sorted(0).at(index))).to.eql(
        indexes.map((index) => sorted.at(index)),
      );
    });
  });

  it("narrow a long list down to the same values", () => {
    const kinds = {
      spelled: (n) => (((n * 7919) % 1009) / 10).toFixed(1 + (n % 2)),
      ascending: (n) => String(n),
      "in step with the probes": (n) => String(n % 10 === 0 ? n : -n),
      "with text": (n) => (n === 77 ? "text" : String(n % 1000)),
    };
    for (const [kind, textAt] of Object.entries(kinds)) {
      const samples = new Samples();
      const sorted = new Sample();
      for (let n = 0; n < 81_920; n++) {
        samples.add(0, infer(textAt(n)));
        sorted.add(infer(textAt(n)));
      }
      const indexes = [
        0,
        1,
        40_000,
        40_001,
        81_919,
        ...Array.from({ length: 9 }, (_, n) => n * 9001),
      ];
      expect(
        indexes.map((index) => samples.sorted(0).at(index)),
        kind,
      ).to.eql(indexes.map((index) => sorted.at(index)));
    }
  });
});
