import { expect } from "chai";
import { command, readCsv, readJsonl } from "millrace";
import { outcomeOf, recordsOf } from "../../../support/reading.js";
import { textOf } from "../../../support/streams.js";

describe("types", () => {
  it("pins columns, and leaves empty values alone", async () => {
    const types = { s: "string", i: "int", f: "float", b: "boolean" };
    expect(await recordsOf(readCsv, "s,i,f,b\n12e3,007,2,TRUE\n,,,\n", { types })).to.eql([
      { s: "12e3", i: 7, f: 2, b: true },
      { s: "", i: "", f: "", b: "" },
    ]);
  });

  it("holds in expressions, and for JSON", async () => {
    const words = "--jsonl --types s=string,f=float put '$t = typeof($s) . typeof($f)'";
    expect(await textOf(['{"s":1.50,"f":"2"}'], command(words))).to.equal(
      '{"s": "1.50", "f": 2, "t": "stringfloat"}\n',
    );
  });

  it("makes a misfit a bad record, with its field and its own text", async () => {
    const { error } = await outcomeOf(readCsv, 'a,n\n"x\ny",1.5\n', { types: { n: "int" } });
    expect(error).to.include({ code: "BAD_RECORD", field: "n", line: 2, text: '"x\ny",1.5' });
    const options = { types: { n: "float" }, skipBadRecords: true };
    const { records, bad } = await outcomeOf(readJsonl, '{"n":[1]}\n{"n":null}', options);
    expect({ records, bad }).to.eql({ records: [{ n: null }], bad: [[1, '{"n":[1]}']] });
  });

  it("refuses an unknown type, and warns of a mistyped field", async () => {
    expect(() => readCsv({ types: { n: "flaot" } })).to.throw('Did you mean "float"');
    const { warnings } = await outcomeOf(readCsv, "code\n1\n", { types: { cdoe: "string" } });
    expect(warnings[0].message).to.contain('did you mean "code"');
  });
});

describe("decimalComma", () => {
  it("reads numbers with a comma and with grouping, and nothing else", async () => {
    const VALUES = [
      ["-1,5", -1.5],
      ["1.200,50", 1200.5],
      ["1\u00a0200,5", 1200.5],
      ["1.200", 1200],
      ["1.5", 1.5],
      ["1,2,3", "1,2,3"],
      ["192.168.100.200", "192.168.100.200"],
    ];
    const text = `k;v\n${VALUES.map(([spelling]) => `x;${spelling}\n`).join("")}`;
    const records = await recordsOf(readCsv, text, { decimalComma: true });
    expect(records.map(({ v }) => v)).to.eql(VALUES.map(([, value]) => value));
  });

  it("spares pinned strings and JSON's own numbers", async () => {
    const options = { decimalComma: true, types: { s: "string", f: "float" } };
    expect(await recordsOf(readJsonl, '{"s":"1,5","f":"1,5","n":1.200}', options)).to.eql([
      { s: "1,5", f: 1.5, n: 1.2 },
    ]);
  });
});
