import { expect } from "chai";
import { readCsv, readJson, readJsonl, readPprint, readTsv, readXtab } from "millrace";
import { outcomeOf, recordsOf } from "../../../support/reading.js";

const TABLE = "item,kg\nrice,4\noats,6\n";
const RECORDS = [
  { item: "rice", kg: 4 },
  { item: "oats", kg: 6 },
];

const longTable = (count) =>
  `item,kg\n${Array.from({ length: count }, (_, n) => `i${n},${n % 7}\n`).join("")}`;

describe("skipFooter", () => {
  it("counts the lines of a table, whatever they hold, but not blank ones at the end", async () => {
    for (const [footer, skipFooter] of [
      ["Total,10\nExported on Monday", 2],
      ["Total,10\n\n\n", 1],
      ['Total,10\n\n"a stray quote\n', 3],
      ["\nTotal,10\n", 2],
      ['"A note\nof two lines",\n', 1],
    ]) {
      for (const sizes of [undefined, [1]]) {
        expect(await recordsOf(readCsv, TABLE + footer, { skipFooter }, sizes)).to.eql(RECORDS);
      }
    }
  });

  it("counts a last line that the format takes for a new header", async () => {
    const text = "item kg\nrice 4\noats 6\n\nExported on Monday\n";
    expect(await recordsOf(readPprint, text, { skipFooter: 1 })).to.eql(RECORDS);
  });

  it("counts records in formats without a header", async () => {
    const json = JSON.stringify([...RECORDS, { item: "Total" }], undefined, 2);
    expect(await recordsOf(readJson, json, { skipFooter: 1 })).to.eql(RECORDS);
    expect(await recordsOf(readXtab, "a 1\nb 2\n\na 3\nb 4\n", { skipFooter: 1 })).to.eql([
      { a: 1, b: 2 },
    ]);
  });

  it("still reports a bad record above the footer, after the records before it", async () => {
    const { records, error } = await outcomeOf(readCsv, `${TABLE}x\ny,1\nEnd\n`, { skipFooter: 1 });
    expect(records).to.eql(RECORDS);
    expect(error).to.include({ code: "BAD_RECORD", line: 4 });
  });

  it("tells a footer by its looks under auto, and says so", async () => {
    const text = `${longTable(2000)}Total,5995\n,\nExported on 2 March, by Ana, for Bo\n`;
    const { records, warnings } = await outcomeOf(readCsv, text, { skipFooter: "auto" });
    expect(records).to.have.length(2000);
    expect(warnings.at(-1).message).to.equal(
      'line 2002: passed over the footer, which starts with "Total"',
    );
  });

  it("takes neither a sparse record nor one that is cut off for a footer", async () => {
    expect(await recordsOf(readCsv, `${TABLE}rye flour,\n`, { skipFooter: "auto" })).to.have.length(
      3,
    );
    const { error } = await outcomeOf(readCsv, `${TABLE}ry`, { skipFooter: "auto" });
    expect(error).to.include({ code: "BAD_RECORD", line: 4 });
  });
});

describe("a last row of totals", () => {
  it("is warned of in any format, language and length", async () => {
    for (const [reader, text, line] of [
      [readCsv, `${TABLE}Total,10`, 4],
      [readCsv, `${TABLE}Total sales,10\nExported on Monday,\n`, 4],
      [readCsv, "Ware;kg\nReis;1.200,5\nHafer;-0,5\nSumme;1.200\n", 4],
      [readCsv, "item,kg\na,1\nb,2\nc,4\n,7\n", 5],
      [readCsv, `${longTable(20_000)}Grand Total,59997\n`, 20_002],
      [readCsv, "item,kg\na,0.3\nb,0.3\nc,0.3\nTotal,1.0\n", 5],
      [readCsv, "item,share\na,33%\nb,33%\nc,33%\nTotal,100%\n", 5],
      [readCsv, "page,visitors\na,70\nb,50\nGrand total,90\n", 4],
      [readCsv, "page,visitors\na,70\nb,50\nTOTAL:,90\n", 4],
      [readTsv, "id\tkg\n1\t4\n2\t6\n合計\t10\n", 4],
      [readJsonl, '{"a":"x","n":1}\n{"a":"y","n":2}\n{"a":"TOTAL","n":3}\n', 3],
    ]) {
      const { warnings } = await outcomeOf(reader, text);
      expect(warnings.map((warning) => warning.line)).to.eql([line]);
      expect(warnings[0].hint).to.contain("--skip-footer");
    }
  });

  it("is not seen in clean data", async () => {
    for (const text of [
      "firm,sales\nShell,5\nBP,4\nTotal,20\n",
      "firm,price\nShell,0.5\nBP,0.4\nTotal,1.2\n",
      "film,year\nAlien,1979\nTotal Recall,1990\n",
      "n,fib\n1,1\n2,2\n3,3\n6,6\n",
      `${longTable(20_000)}Total,6\n`,
    ]) {
      expect((await outcomeOf(readCsv, text)).warnings).to.eql([]);
    }
  });
});
