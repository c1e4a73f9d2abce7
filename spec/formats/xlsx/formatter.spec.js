import { text } from "node:stream/consumers";
import { expect } from "chai";
import fc from "fast-check";
import { chain, readCsv, readParquet, readXlsx, writeXlsx } from "millrace";
import { fromBufferPromise } from "yauzl";
import { XlsxFormatter } from "../../../build/formats/xlsx/formatter.js";
import { Row } from "../../../build/records/row.js";
import { holds, textFrom } from "../../support/properties.js";
import { recordsOf } from "../../support/reading.js";
import { collect, failureOf, numbered } from "../../support/streams.js";
import { bytesOf, tableBytes } from "../columnar/tables.js";

async function partOf(workbook, name = "xl/worksheets/sheet1.xml") {
  const zip = await fromBufferPromise(workbook);
  for await (const entry of zip.eachEntry()) {
    if (entry.fileName === name) return text(await zip.openReadStreamPromise(entry));
  }
  throw new Error(`there is no ${name}`);
}

const roundTrip = async (...job) => recordsOf(readXlsx, await bytesOf(...job, writeXlsx()));

describe("writeXlsx", () => {
  it("writes a bold, frozen header, and widths that fit", async () => {
    const records = [{ a: 1, b: "x".repeat(20), c: "王".repeat(10), d: "x".repeat(500) }];
    const workbook = await bytesOf(records, writeXlsx());
    const sheet = await partOf(workbook);
    expect(sheet).to.match(
      /<pane ySplit="1"[^>]* state="frozen"\/>.*<c r="A1" s="2".*<c r="B1" s="1"/,
    );
    expect(sheet.match(/(?<=width=")\d+/g)).to.eql(["10", "22", "22", "62"]);
    const styles = await partOf(workbook, "xl/styles.xml");
    expect(styles).to.match(
      /<\/font><font><b\/>.*<cellXfs[^>]*><xf[^>]*><\/xf><xf numFmtId="0" fontId="1"/,
    );
  });

  it("writes numbers as numbers, unless Excel would lose something", async () => {
    const fields =
      "999999999999999,1.50,1234567890123456,007,0xff,+1555,0.1234567890123456789012,1e999";
    const [record] = await roundTrip([fields], readCsv({ header: false }));
    expect(Object.values(record)).to.eql([999999999999999, 1.5, ...fields.split(",").slice(2)]);
  });

  it("writes text as text, also where it looks like a formula or a date", async () => {
    const record = { "=a": "=1+1", b: "2024-01-01", c: " x " };
    const workbook = await bytesOf([record], writeXlsx());
    expect(await partOf(workbook)).not.to.match(/<f>|<v>/);
    expect(await recordsOf(readXlsx, workbook)).to.eql([record]);
  });

  it("gives back any text", () => {
    const pieces = [..."<>&\"'\r\n\t\0\x1b\uffff 王😀_", "_x0041_", "_x005F", "]]>"];
    const some = textFrom(pieces, { minLength: 1 });
    return holds(some, some, async (name, value) => {
      expect(await roundTrip([{ [name]: value }])).to.eql([{ [name]: value }]);
    });
  });

  it("gives back any number that Excel shows in full", () =>
    holds(fc.double({ min: -1e14, max: 1e14, noNaN: true }), async (double) => {
      const x = Number(double.toFixed(9).slice(0, 15)) + 0;
      expect(await roundTrip([{ x }])).to.eql([{ x }]);
    }));

  it("writes the dates of a typed input as dates, and keeps them through a sort", async () => {
    const verbs = () => chain("cut -f day,local,instant then sort -r day then head -n 2");
    const first = await bytesOf([tableBytes("types.parquet")], readParquet(), verbs(), writeXlsx());
    const second = await bytesOf([first], readXlsx(), verbs(), writeXlsx());
    for (const workbook of [first, second]) {
      expect((await partOf(workbook)).match(/<v>.*?<\/v>/g)).to.eql(["<v>2958102</v>"]);
      expect(await recordsOf(readXlsx, workbook)).to.eql([
        {
          day: "9999-01-02",
          local: "2023-11-14T22:13:20.123456789",
          instant: "2023-11-14T22:13:20.123Z",
        },
      ]);
    }
  });

  it("places fields by name, and flattens", async () => {
    expect(
      await roundTrip([
        { a: 1, b: null },
        { c: { d: true }, a: 2 },
      ]),
    ).to.eql([
      { a: 1, b: "", "c.d": "" },
      { a: 2, b: "", "c.d": true },
    ]);
  });

  it("writes as records come", async () => {
    const writer = writeXlsx();
    for (const record of numbered(2000)) writer.write(record);
    const first = await new Promise((resolve) => writer.once("data", resolve));
    expect(first.toString("latin1", 0, 2)).to.equal("PK");
    writer.destroy();
    expect(await roundTrip(numbered(9000))).to.eql(numbered(9000));
  });

  it("names its sheet, and can be empty", async () => {
    const workbook = await bytesOf([], writeXlsx({ sheet: "R&D", columns: ["a"] }));
    expect(await recordsOf(readXlsx, workbook, { sheet: "R&D", header: false })).to.eql([
      { 1: "a" },
    ]);
    expect(await roundTrip([])).to.eql([]);
    expect(() => writeXlsx({ sheet: "a/b" })).to.throw("31 characters");
  });

  it("refuses a field that comes after the header is written", async () => {
    const error = await failureOf(collect([...numbered(1000), { late: 1 }], writeXlsx()));
    expect(error).to.include({ code: "SCHEMA_CHANGE", field: "late" });
  });

  it("refuses what passes Excel's limits", async () => {
    const wide = (count) => [Object.fromEntries(numbered(count).map(({ n }) => [`c${n}`, n]))];
    expect(await roundTrip(wide(16_384))).to.eql(wide(16_384));
    expect((await failureOf(roundTrip(wide(16_385)))).reason).to.contain("16384 columns");
    expect(await roundTrip([{ a: "x".repeat(32_767) }])).to.have.length(1);
    const error = await failureOf(roundTrip([{ a: "x".repeat(32_768) }]));
    expect(error).to.include({ code: "LIMIT_EXCEEDED", field: "a" });

    const formatter = new XlsxFormatter({ header: true, sheet: "S" });
    const row = new Row();
    for (let count = 1; count < 1_048_576; count++) formatter.row(row);
    expect(() => formatter.row(row)).to.throw("1048576 rows");
  });
});
