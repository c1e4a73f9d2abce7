import { expect } from "chai";
import fc from "fast-check";
import * as millrace from "millrace";
import { holds } from "../../support/properties.js";
import { outcomeOf, recordsOf } from "../../support/reading.js";
import { collect, failureOf } from "../../support/streams.js";
import { bytesOf, tableBytes, TYPES } from "./tables.js";

const { readCsv, readJsonl, writeCsv } = millrace;

for (const name of ["Parquet", "Arrow"]) {
  const [read, write] = [millrace[`read${name}`], millrace[`write${name}`]];
  const roundTrip = async (input, options, ...before) =>
    recordsOf(read, await bytesOf(input, ...before, write(options)));
  const fromCsv = (text, options) => roundTrip([text], options, readCsv());

  describe(`the columns that write${name} chooses`, () => {
    it("hold ints, floats, text and gaps", async () => {
      expect(await fromCsv("i,f,s\n1,1,007\n,2.5,\n9007199254740993,,8\n")).to.eql([
        { i: 1, f: 1, s: "007" },
        { i: null, f: 2.5, s: "" },
        { i: 9007199254740993n, f: null, s: "8" },
      ]);
    });

    it("are text where a number would lose something", async () => {
      const text =
        "phone,hex,id,long,mixed\n+15551234567,0xff,123456789012345678901,0.12345678901234567890123,9007199254740993\n1,1,1,1,0.5\n";
      const bytes = await bytesOf([text], readCsv(), write());
      expect(String(await bytesOf([bytes], read(), writeCsv()))).to.equal(text);
    });

    it("are text where the first row group is empty, with a warning if numbers follow", async () => {
      const warnings = [];
      const options = { rowGroupSize: 1, onWarning: (warning) => warnings.push(warning) };
      const records = await fromCsv("n,s\n,\n5,five\n6,6\n", options);
      expect(records.at(-1)).to.eql({ n: "6", s: "6" });
      expect(warnings).to.have.length(1);
      expect(warnings[0]).to.include({ field: "n", line: 3 });
      expect(warnings[0].hint).to.contain("--otypes n=int");
    });

    it("take fields in any order, and fill in those that are missing", async () => {
      expect(await roundTrip([{ a: 1 }, { b: true, a: 2 }, { b: false }])).to.eql([
        { a: 1, b: null },
        { a: 2, b: true },
        { a: null, b: false },
      ]);
    });

    it("nest, and fall back on JSON for values of mixed shapes", async () => {
      const line = (value) => `{"s": {"constructor": [1.5], "__proto__": "x"}, "j": ${value}}\n`;
      const text = line('{"a": [1]}') + line('"one"') + line("[]");
      const bytes = await bytesOf([text], readJsonl(), write());
      expect(String(await bytesOf([bytes], read(), millrace.writeJsonl()))).to.equal(text);
    });

    it("are maps where the keys are data", async () => {
      const records = Array.from({ length: 400 }, (_, n) => ({ counts: { [`k${n}`]: n } }));
      expect(await roundTrip(records, { rowGroupSize: 300 })).to.eql(records);
    });

    it("give back any table of plain values", () => {
      const values = [
        fc.maxSafeInteger(),
        fc.double({ noNaN: true }).map((double) => double + 0),
        fc.string({ unit: "binary" }),
        fc.boolean(),
        fc.array(fc.option(fc.array(fc.integer()))),
      ];
      const record = fc
        .tuple(...values.map((value) => fc.option(value)))
        .map((row) => ({ ...row }));
      return holds(fc.array(record, { minLength: 1 }), async (records) => {
        expect(await roundTrip(records)).to.eql(records);
      });
    });

    it("can be given", async () => {
      const types = { n: "float", d: "date", t: "timestamp", m: "decimal(5,2)", b: "boolean" };
      const text = "n,d,t,m,b\n1,2024-02-29,2024-01-01 01:00:00+01:00,1.5,TRUE\n1.5,,,,\n";
      const bytes = await bytesOf([text], readCsv(), write({ types, rowGroupSize: 1 }));
      expect(String(await bytesOf([bytes], read(), writeCsv({ nullText: "" })))).to.equal(
        "n,d,t,m,b\n1,2024-02-29,2024-01-01T00:00:00.000000Z,1.50,true\n1.5,,,,\n",
      );
      expect(() => write({ types: { n: "flaot" } })).to.throw(/float/);
    });

    it("keep every value of a typed input", async () => {
      expect(await roundTrip([tableBytes("types.parquet")], {}, millrace.readParquet())).to.eql(
        TYPES,
      );
    });

    it("are there even without records", async () => {
      expect(await roundTrip([])).to.eql([]);
      const bytes = await bytesOf([], write({ columns: ["a", "b"] }));
      expect((await outcomeOf(read, bytes, { fields: ["c"] })).error.hint).to.contain("a, b");
    });
  });

  describe(`a record that does not fit write${name}'s columns`, () => {
    const failure = (records, options) =>
      failureOf(collect(records, write({ rowGroupSize: 1, ...options })));

    for (const [first, later, remedy] of [
      [1, 1.5, "x=float"],
      [1, "one", "x=string"],
      [0.5, 9007199254740993n, "x=string"],
      [true, 1, "x=string"],
      ["a", [1], "x=json"],
      [{ a: 1 }, { b: 1 }, "x=json"],
      [[1], [0.5], "x=json"],
    ]) {
      it(`is a schema change, which ${remedy} mends (${typeof first}, ${typeof later})`, async () => {
        const records = [{ x: first }, { x: later }];
        const error = await failure(records);
        expect(error).to.include({ code: "SCHEMA_CHANGE", field: "x" });
        expect(error.hint).to.contain(remedy);
        const types = { x: remedy.slice(2) };
        expect(await roundTrip(records, { rowGroupSize: 1, types })).to.have.length(2);
      });
    }

    it("is never rounded", async () => {
      for (const [type, x] of [
        ["decimal(5,2)", 1.005],
        ["decimal(5,2)", 1000],
        ["int32", 2 ** 31],
        ["date", "2024-01-01T12:00:00"],
        ["datetime", "2024-01-01T12:00:00+02:00"],
        ["timestamp", "2024-01-01T12:00:00.1234567Z"],
      ]) {
        expect((await failure([{ x }], { types: { x: type } })).code, type).to.equal(
          "SCHEMA_CHANGE",
        );
      }
    });

    it("is named with its line, and the records before it are written whole", async () => {
      const writer = write({ rowGroupSize: 2 });
      const chunks = [];
      writer.on("data", (chunk) => chunks.push(chunk));
      const error = await failureOf(collect(["a,b\n1,1\n2,2\n3,3\n4,x\n"], readCsv(), writer));
      expect(error).to.include({ line: 5, field: "b" });
      const records = await recordsOf(read, Buffer.concat(chunks));
      expect(records).to.eql([1, 2, 3].map((n) => ({ a: n, b: n })));
    });

    it("may be one with a new field", async () => {
      const error = await failure([{ a: 1 }, { a: 2, b: 3 }]);
      expect(error).to.include({ code: "SCHEMA_CHANGE", field: "b" });
      expect(error.hint).to.contain("--columns");
    });

    it("may hold bytes that are not UTF-8", async () => {
      const latin1 = Buffer.from("a\ncaf\xe9\n", "latin1");
      const error = await failureOf(collect([latin1], readCsv({ onWarning() {} }), write()));
      expect(error).to.include({ code: "BAD_ENCODING", field: "a", line: 2 });
    });
  });
}
