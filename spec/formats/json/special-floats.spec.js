import { expect } from "chai";
import { readJson, readJsonl } from "millrace";
import { outcomeOf, recordsOf } from "../../support/reading.js";

describe("allowNan", () => {
  const TEXT = '{"a": NaN, "b": [-Infinity, {"c": Infinity}], "d": "\\"NaN\\\\", "e": -1}';
  const RECORD = { a: NaN, b: [-Infinity, { c: Infinity }], d: '"NaN\\', e: -1 };

  it("reads NaN and the infinities at any depth, wherever the chunks are cut", async () => {
    for (const sizes of [undefined, [1], [2], [5]]) {
      const read = (reader, text, options) =>
        recordsOf(reader, text, { allowNan: true, ...options }, sizes);
      expect(await read(readJsonl, `${TEXT}\n{"a": 1}`)).to.eql([RECORD, { a: 1 }]);
      expect(await read(readJson, `[${TEXT}, ${TEXT}]`)).to.eql([RECORD, RECORD]);
      expect(await read(readJson, `{"x": NaN, "in": [${TEXT}]}`, { jsonPath: "in" })).to.eql([
        RECORD,
      ]);
    }
  });

  it("lets nothing else through, and counts lines rightly", async () => {
    const { error } = await outcomeOf(readJson, '{"a":\nNaN}\n{"a": Nope}', { allowNan: true });
    expect(error).to.include({ code: "BAD_RECORD", line: 3 });
  });

  it("is named by the error without it", async () => {
    for (const options of [{}, { jsonPath: "in" }]) {
      const { error } = await outcomeOf(readJson, '{"in": [{"a": NaN}]}', options);
      expect(error.hint).to.contain("--allow-nan");
    }
  });
});
