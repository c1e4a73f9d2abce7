import { expect } from "chai";
import { readCsv, readDkvp, readJson, readJsonl, readTsv } from "millrace";
import { outcomeOf, recordsOf } from "../../../support/reading.js";

describe("limits on input", () => {
  it("let a line of the greatest size pass, and none longer, however it is cut", async () => {
    const line = "é".repeat(50);
    for (const sizes of [[1], [70], [1000]]) {
      const text = `a\n${line}\r\n${line}x\n`;
      const { records, error } = await outcomeOf(readCsv, text, { maxRecordBytes: 100 }, sizes);
      expect(records).to.eql([{ a: line }]);
      expect(error).to.include({ code: "LIMIT_EXCEEDED", line: 3 });
      expect(error.hint).to.contain("--max-record-bytes");
    }
  });

  it("make a line that is too long a bad record that can be skipped", async () => {
    const options = { maxRecordBytes: 20, skipBadRecords: true };
    const long = "x".repeat(100);
    for (const [reader, text] of [
      [readDkvp, `a=1\r\na=${long}\r\na=2\r\n`],
      [readJsonl, `{"a":1}\n{"a":"${long}"}\n{"a":2}`],
    ]) {
      const { records, bad } = await outcomeOf(reader, text, options, [3]);
      expect(records).to.eql([{ a: 1 }, { a: 2 }]);
      expect(bad.map(([line]) => line)).to.eql([2]);
    }
  });

  it("stop at a record of several lines, whose end is not known", async () => {
    const text = `a\n"${"x\n".repeat(50)}"\n`;
    const { records, error } = await outcomeOf(readCsv, text, {
      maxRecordBytes: 20,
      skipBadRecords: true,
    });
    expect(records).to.eql([]);
    expect(error).to.include({ code: "LIMIT_EXCEEDED", line: 2 });
  });

  it("refuse values that are nested too deep", async () => {
    const nested = (depth) => `{"a":${"[".repeat(depth)}${"]".repeat(depth)}}`;
    expect(await recordsOf(readJson, nested(900))).to.have.length(1);
    for (const options of [{}, { jsonPath: "a" }]) {
      const { error } = await outcomeOf(readJson, nested(100_000), options);
      expect(error).to.include({ code: "LIMIT_EXCEEDED", line: 1 });
    }
  });

  it("refuse them without reading on", async () => {
    const { error } = await outcomeOf(readJson, `{"a":${"[".repeat(200_000)}`, {
      maxRecordBytes: "100K",
    });
    expect(error.reason).to.contain("nested");
  });

  it("refuse a record of too many fields", async () => {
    const { error } = await outcomeOf(readTsv, `a${"\t".repeat(250_000)}\n`);
    expect(error).to.include({ code: "LIMIT_EXCEEDED", line: 1 });
  });

  it("leave long fields whole", async () => {
    const field = 'x,"\n'.repeat(50_000);
    const csv = `a\n"${field.replaceAll('"', '""')}"\n`;
    expect(await recordsOf(readCsv, csv, {}, [999])).to.eql([{ a: field }]);
    expect(await recordsOf(readJson, JSON.stringify({ a: field }), {}, [999])).to.eql([
      { a: field },
    ]);
  });
});
