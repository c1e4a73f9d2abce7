import { expect } from "chai";
import { readCsv } from "millrace";
import { firstWhileOpen, outcomeOf, recordsOf } from "../../support/reading.js";

const read = (text, options) => recordsOf(readCsv, text, options);

describe("readCsv", () => {
  it("takes any line ends, and skips blank lines in a table of several columns", async () => {
    expect(await read("\na,b\r\n1,2\r  \n\n3,4\n\n")).to.eql([
      { a: 1, b: 2 },
      { a: 3, b: 4 },
    ]);
    expect(await read("a\n\n2")).to.eql([{ a: "" }, { a: 2 }]);
    expect(await read("a\n1\n\n2")).to.eql([{ a: 1 }, { a: "" }, { a: 2 }]);
  });

  it("keeps the columns whose names are empty or repeated", async () => {
    expect(await read(",a,a,\n1,2,3,4\n")).to.eql([{ "": 1, a: 2, a_2: 3, _2: 4 }]);
  });

  it("takes a quote inside a field, or in a comment, as text", async () => {
    expect(await read('a\n#"\n5" nail\n', { skipComments: "#" })).to.eql([{ a: '5" nail' }]);
  });

  it("names the physical line and the text of a bad record", async () => {
    const { records, error } = await outcomeOf(readCsv, 'a,b\n"x\ny\r\nz",1\n1,2,3\n');
    expect(records).to.have.length(1);
    expect(error).to.include({ code: "BAD_RECORD", line: 5, text: "1,2,3" });
    expect(error.hint).to.contain("--skip-bad-records");
  });

  it("loses only the line of a stray quote", async () => {
    const text = 'a\n"x\ny\nz"w\n"never\nq\n';
    const { records, bad } = await outcomeOf(readCsv, text, { skipBadRecords: true });
    expect(records).to.eql([{ a: "y" }, { a: 'z"w' }, { a: "q" }]);
    expect(bad.map(([line]) => line)).to.eql([2, 5]);
  });

  it("warns of a file that is JSON", async () => {
    const { warnings } = await outcomeOf(readCsv, '{"a":1}\n{"a":2}\n');
    expect(warnings[0].hint).to.contain("--ijson");
  });

  describe("separator", () => {
    const FOUND = [
      ["semicolons", "a;b\n1,5;x\n", { a: "1,5", b: "x" }],
      ["tabs", "a\tb\n1\t2\n", { a: 1, b: 2 }],
      ["pipes among quotes", '"a,z"|b\n"1;\n"|2\n', { "a,z": "1;\n", b: 2 }],
      ["semicolons, by the second line", "a;b, cm;c\n\n1;2;3\n", { a: 1, "b, cm": 2, c: 3 }],
      ["commas where they fit", "a;b;c,d\n1;2;x,4\n", { "a;b;c": "1;2;x", d: 4 }],
      ["a sep= line", "sep=:\r\na:b\r\n1:2\r\n", { a: 1, b: 2 }],
      ["one column", "note\nstop; go\n", { note: "stop; go" }],
    ];
    for (const [name, text, record] of FOUND) {
      it(`is found for ${name}, as soon as the record is there`, async () => {
        expect(await recordsOf(readCsv, text, {}, [1])).to.eql([record]);
        expect(await firstWhileOpen(readCsv(), text)).to.eql(record);
      });
    }

    it("is found from the first line alone when there is no header", async () => {
      expect(await firstWhileOpen(readCsv({ header: false }), "x;y\n")).to.eql({ 1: "x", 2: "y" });
      expect(await read("stop; go\n", { header: false })).to.eql([{ 1: "stop; go" }]);
    });

    it("is not looked for in the values of one column", async () => {
      expect(await read("tags\na|b\nc|d\n")).to.eql([{ tags: "a|b" }, { tags: "c|d" }]);
    });

    it("is the one that was given", async () => {
      expect(await read("sep=;\na;b\n1;2\n", { separator: "," })).to.eql([{ "a;b": "1;2" }]);
    });

    it("is not given up for a first record that is bad", async () => {
      expect((await outcomeOf(readCsv, "a;b;c\n1;2\n")).error.line).to.equal(2);
    });
  });

  describe("title", () => {
    const text = "Staff list\n\nid,name\n1,Ana\n";

    it("is named as the likely cause, with the lines to skip", async () => {
      const { records, warnings, error } = await outcomeOf(readCsv, text, {}, [1]);
      expect(error.hint).to.match(/title.*--skip-lines 2/);
      expect([...records, ...warnings]).to.eql([]);
      expect(await read(text, { skipLines: 2 })).to.eql([{ id: 1, name: "Ana" }]);
    });

    it("is warned of where it causes no error", async () => {
      const inputs = [
        [text, { skipBadRecords: true }],
        ["Staff list\nid;name\n1;Ana\n", {}],
        ["Staff list,,\nid,name,city\n", {}],
      ];
      for (const input of inputs) {
        expect((await outcomeOf(readCsv, ...input)).warnings[0].hint).to.contain("--skip-lines");
      }
    });
  });

  describe("dialect", () => {
    it("has lazy quotes", async () => {
      expect(await read('a,b\n"x"y"""z",2\n3,"open\n', { lazyQuotes: true })).to.eql([
        { a: 'x"y""z', b: 2 },
        { a: 3, b: "open\n" },
      ]);
    });

    it("has spaces after the separators, which are warned of otherwise", async () => {
      expect(await read('a, b\n 1, "x,y"\n', { trimLeadingSpace: true })).to.eql([
        { a: 1, b: "x,y" },
      ]);
      const { warnings } = await outcomeOf(readCsv, "a, b\n1, 2\n");
      expect(warnings[0].hint).to.contain("--csv-trim-leading-space");
    });

    it("has other quote and escape characters", async () => {
      expect(await read(`a;b\n'it''s;\n';"2\n`, { quoteChar: "'" })).to.eql([
        { a: "it's;\n", b: '"2' },
      ]);
      const reader = readCsv({ escapeChar: "\\" });
      expect(await firstWhileOpen(reader, 'a\n"\\"x\\\\"\n')).to.eql({ a: '"x\\' });
    });

    it("has the same errors with them", async () => {
      const { error } = await outcomeOf(readCsv, "a\n'x\ny'\n'open\n", { quoteChar: "'" });
      expect(error).to.include({ reason: "a quote is never closed", line: 4, text: "'open" });
    });

    it("reads any number of records with them from one chunk", async () => {
      const records = await read(`a\n${"'x'\n".repeat(5000)}`, { quoteChar: "'" });
      expect(records).to.eql(Array(5000).fill({ a: "x" }));
    });
  });
});
