import { expect } from "chai";
import * as millrace from "millrace";
import { collect, failureOf, textOf } from "../../../support/streams.js";

const { command, MillraceError, readCsv, writeCsv, writeDkvp, writeJsonl, writePprint } = millrace;

const WRITERS = Object.keys(millrace).filter((name) => /^write(?!ToFile|Batches)/.test(name));

describe("the options of every writer", () => {
  describe("nullText", () => {
    const records = [{ a: null, b: { c: null }, d: "", e: "\\N" }];

    it("stands for null, nested ones too, where the format has none", async () => {
      expect(await textOf(records, writeCsv({ nullText: "" }))).to.equal("a,b.c,d,e\n,,,\\N\n");
      expect(await textOf([{ a: null }], writeJsonl({ nullText: "" }))).to.equal('{"a": null}\n');
    });

    it("is not escaped in TSV, where the same text in a field is", async () => {
      const text = await textOf(records, millrace.writeTsv({ nullText: "\\N", header: false }));
      expect(text).to.equal("\\N\t\\N\t\t\\\\N\n");
    });
  });

  describe("bom", () => {
    it("comes once, before printed text too", async () => {
      const text = await textOf(["a\n1\n2\n"], command("--csv --bom put 'begin { print 0 }'"));
      expect(text.match(/^\ufeff[^\ufeff]*$/)).to.not.equal(null);
      expect(await textOf([{ a: 1 }], writeCsv({ bom: true }))).to.equal("\ufeffa\n1\n");
    });
  });

  it("takes an empty floatFormat for none", async () => {
    expect(await textOf([{ a: 0.25 }], writeDkvp({ floatFormat: "" }))).to.equal("a=0.25\n");
  });

  it("writes UTF-8 for JSON that escapes a lone surrogate, and keeps raw bytes", async () => {
    const through = async (input) =>
      Buffer.concat(await collect([input], millrace.readJsonl({ onWarning() {} }), writeJsonl()));
    const escaped = await through(String.raw`{"\udc80": ["\udcff\\udc80\ud83d\udca9"]}`);
    expect(escaped).to.eql(Buffer.from('{"\ufffd": ["\ufffd\\\\udc80💩"]}\n'));
    const raw = Buffer.from('{"a": "\xe9\\n"}\n', "latin1");
    expect(await through(raw)).to.eql(raw);
  });

  it("writes UTF-8 for YAML that escapes a lone surrogate", async () => {
    const bytes = await collect(
      [String.raw`"\udc80": "\udcff"`],
      millrace.readYaml(),
      writeJsonl(),
    );
    expect(Buffer.concat(bytes)).to.eql(Buffer.from('{"\ufffd": "\ufffd"}\n'));
  });

  describe("columns", () => {
    it("gives each record these fields, flattened ones too", async () => {
      const records = [{ b: { c: 1 }, other: 2 }, {}, { "b.c": 3, a: 4 }];
      expect(await textOf(records, writeCsv({ columns: ["a", "b.c"] }))).to.equal(
        "a,b.c\n,1\n,\n4,3\n",
      );
    });

    it("leaves a field empty that was cut away before", async () => {
      const stage = command("--csv --columns b,a cut -f a");
      expect(await textOf(["a,b\n1,2\n"], stage)).to.equal("b,a\n,1\n");
    });

    for (const [name, options, expected] of [
      ["writeCsv", {}, "a,b\n"],
      ["writeCsv", { header: false }, ""],
      ["writeTsvlite", {}, "a\tb\n"],
      ["writePprint", {}, "a b\n"],
      ["writeMarkdown", {}, "| a | b |\n| --- | --- |\n"],
      ["writeMarkdown", { aligned: true }, "| a   | b   |\n| --- | --- |\n"],
      ["writeJson", {}, "[\n]\n"],
    ]) {
      it(`writes what header there is without records: ${name} ${JSON.stringify(options)}`, async () => {
        const writer = millrace[name]({ ...options, columns: ["a", "b"] });
        expect(await textOf([], writer)).to.equal(expected);
      });
    }

    it("refuses an empty list", () => {
      expect(() => writeCsv({ columns: [] })).to.throw("one or more names");
    });
  });

  describe("escapeFormulas", () => {
    it("escapes names and text, and leaves numbers alone", async () => {
      const record = { "=a": "@x", b: "-1+2", c: -3, d: "+4.5", e: "x=1", f: ["\t=1"] };
      expect(await textOf([record], writeCsv({ escapeFormulas: true }))).to.equal(
        "'=a,b,c,d,e,f.1\n'@x,'-1+2,-3,+4.5,x=1,'\t=1\n",
      );
    });

    it("loses no field whose name is another's when escaped", async () => {
      const writer = writeCsv({ escapeFormulas: true });
      expect(await textOf([{ "=a": 1, "'=a": 2 }], writer)).to.equal("''=a,'=a\n1,2\n");
    });
  });

  describe("failOnError", () => {
    const records = [{ a: 1 }, { a: [new MillraceError("BAD_VALUE", "no such town")] }];

    it("names the field and the reason", async () => {
      const error = await failureOf(textOf(records, writeJsonl({ failOnError: true })));
      expect(error).to.include({ code: "BAD_VALUE", field: "a" });
      expect(error.message).to.contain("no such town");
    });

    it("is off unless given", async () => {
      expect(await textOf(records, writeDkvp())).to.equal("a=1\na.1=(error)\n");
    });
  });

  describe("colors", () => {
    const colors = { key: "<k>", value: "<v>" };
    const plainOf = (text) => text.replaceAll("\x1b[0m", "").replace(/<[kv]>/g, "");

    it("leaves NIDX plain, as Miller does", async () => {
      expect(await textOf([{ id: 12 }], millrace.writeNidx({ colors }))).to.equal("12\n");
    });

    for (const name of WRITERS.filter((writer) => !/Nidx|Arrow|Parquet|Xlsx/.test(writer))) {
      it(`adds colours and changes nothing else in ${name}`, async () => {
        const written = (options) =>
          textOf(["id,town\n12,Oslo\n"], readCsv(), millrace[name](options));
        const colored = await written({ colors });
        expect(colored).to.contain("<v>12\x1b[0m");
        expect(colored).to.match(/<k>"?town/);
        expect(plainOf(colored)).to.equal(await written({}));
      });
    }

    it("colours within collections", async () => {
      const text = await textOf([{ a: { b: [1] } }], writeJsonl({ colors }));
      expect(text.replaceAll("\x1b[0m", "|")).to.equal('{<k>"a"|: {<k>"b"|: [<v>1|]}}\n');
    });

    it("refuses anything but two strings", () => {
      expect(() => writePprint({ colors: { key: 1 } })).to.throw("key and value");
    });
  });

  describe("flatten and unflatten", () => {
    it("writes collections as JSON text without flatten", async () => {
      expect(await textOf([{ a: [1, { b: 2 }] }], writeDkvp({ flatten: false }))).to.equal(
        'a=[\n  1,\n  {\n    "b": 2\n  }\n]\n',
      );
    });

    it("loses no field where two paths meet", async () => {
      expect(await textOf([{ "a.b": 1, a: { b: 2 } }], writeDkvp())).to.equal("a.b=1,a.b_2=2\n");
      expect(await textOf([{ "a.b": 1, a: 2 }], writeJsonl({ unflatten: true }))).to.equal(
        '{"a.b": 1, "a": 2}\n',
      );
    });

    it("restores empty collections only with unflatten", async () => {
      const text = "a,b\n{},[]\n";
      expect(await textOf([text], command("--c2l cat"))).to.equal('{"a": {}, "b": []}\n');
      expect(await textOf([text], command("--c2l --no-auto-unflatten cat"))).to.equal(
        '{"a": "{}", "b": "[]"}\n',
      );
    });

    it("warns once of a name that has a separator but is no path", async () => {
      const warnings = [];
      const writer = writeJsonl({ unflatten: true, onWarning: (each) => warnings.push(each) });
      expect(await textOf([{ "No.": 1 }, { "No.": 2 }], writer)).to.equal(
        '{"No.": 1}\n{"No.": 2}\n',
      );
      expect(warnings.map(({ field }) => field)).to.eql(["No."]);
    });

    for (const name of WRITERS) {
      it(`changes no record that ${name} is given`, async () => {
        const records = [{ a: { b: 0.123 }, "a.c": "=1", d: [0.5], e: "{}" }];
        const before = structuredClone(records);
        const options = { unflatten: true, escapeFormulas: true, floatFormat: "%.1f" };
        await collect(records, millrace[name](options));
        expect(records).to.eql(before);
      });
    }
  });
});
