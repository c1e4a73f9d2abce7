import { expect } from "chai";
import fc from "fast-check";
import { put, readCsv, readDkvp, readJsonl, writeJson, writeJsonl } from "millrace";
import { holds, textFrom } from "../../support/properties.js";
import { collect, textOf } from "../../support/streams.js";

describe("the layout of JSON", () => {
  it("stacks maps, and keeps an array of scalars on one line", async () => {
    expect(await textOf([{ a: [1, "x"], b: [{ c: {} }] }, {}], writeJson())).to.equal(
      '[\n{\n  "a": [1, "x"],\n  "b": [\n    {\n      "c": {}\n    }\n  ]\n},\n{}\n]\n',
    );
  });

  it("keeps the text of numbers where JSON allows it", async () => {
    const text = "a,b,c,d,e,f,g\n1.500,-.5,5.,0x1F,007,+3,-0\n";
    expect(await textOf([text], readCsv(), writeJsonl())).to.equal(
      '{"a": 1.500, "b": -0.5, "c": 5.0, "d": "0x1F", "e": "007", "f": "+3", "g": -0}\n',
    );
  });

  it("quotes numbers that were not inferred, or all when told to", async () => {
    const quoted = '{"a": "1"}\n';
    expect(await textOf(["a\n1\n"], readCsv({ infer: false }), writeJsonl())).to.equal(quoted);
    expect(await textOf(["a\n1\n"], readCsv(), writeJsonl({ quoteAll: true }))).to.equal(quoted);
  });

  it("writes valid JSON, the same from text as from objects", () => {
    const fields = fc.array(textFrom([...'01.-+ex"\\{}\t王'], { maxLength: 5 }), { minLength: 1 });
    return holds(fields, async (values) => {
      const line = values.map((value, at) => `k${at}=${value}`).join(",");
      const direct = await textOf([line], readDkvp(), writeJson());
      const records = await collect([line], readDkvp());
      expect(Object.keys(JSON.parse(direct)[0])).to.have.length(values.length);
      expect(direct).to.equal(await textOf(records, writeJson()));
    });
  });

  it("writes JSON that it copies as it writes the values", () => {
    const value = fc.oneof(fc.jsonValue({ maxDepth: 1 }), fc.constantFrom("{}", "[]", "é"));
    return holds(fc.array(value), fc.boolean(), async (values, unflatten) => {
      const text = values.map((a) => JSON.stringify({ a })).join("\n");
      const renew = put("for (k, v in $*) { $[k] = v }");
      expect(await textOf([text], readJsonl(), writeJsonl({ unflatten }))).to.equal(
        await textOf([text], readJsonl(), renew, writeJsonl({ unflatten })),
      );
    });
  });

  it("writes any JSON value so that it parses back", () =>
    holds(fc.jsonValue({ stringUnit: "grapheme" }), async (value) => {
      const text = await textOf([{ value }], writeJson());
      expect(JSON.stringify(JSON.parse(text))).to.equal(JSON.stringify([{ value }]));
    }));
});
