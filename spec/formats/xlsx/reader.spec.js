import { expect } from "chai";
import fc from "fast-check";
import { readXlsx } from "millrace";
import { XmlParser } from "../../../build/formats/xlsx/container/xml-parser.js";
import { SharedStrings } from "../../../build/formats/xlsx/shared-strings.js";
import { chunkSizes, cutUp, holds, textFrom } from "../../support/properties.js";
import { outcomeOf, recordsOf } from "../../support/reading.js";
import { expectRecordsOrClearError, itSurvivesDamage, refusalOf } from "../core/binary/damage.js";
import { rowsOf, sheetOf, workbookOf, zipOf } from "./workbooks.js";

/** The values of some cells in one row. */
async function valuesOf(cells, parts) {
  const workbook = workbookOf({ S: `<row>${cells.join("")}</row>` }, parts);
  const [record] = await recordsOf(readXlsx, workbook, { header: false });
  return Object.values(record);
}

const numberCell = (number, style = 0) => `<c s="${style}"><v>${number}</v></c>`;
const tableOf = (rows, options) => outcomeOf(readXlsx, workbookOf({ S: rowsOf(...rows) }), options);

describe("the cells of readXlsx", () => {
  it("hold shared, inline and rich strings, without phonetic guides", async () => {
    const strings = `<si><t>007</t></si><si><r><t>a </t></r><r><rPr/><t>&amp;&#x1F600;</t></r><rPh><t>x</t></rPh></si>`;
    const cells = [
      '<c t="s"><v>0</v></c><c t="s"><v>1</v></c>',
      '<c t="inlineStr"><v>9</v><is><t><![CDATA[<b>]]>_x000D__x005F_x0041_</t></is></c>',
      '<x:c t="inlineStr">\n<x:is><!-- <t>no</t> --><x:t>12</x:t></x:is>\n</x:c>',
    ];
    expect(await valuesOf(cells, { strings })).to.eql(["007", "a &😀", "<b>\r_x0041_", "12"]);
  });

  it("hold the stored values of formulas, errors and booleans", async () => {
    const cells = [
      "<c><f>0.1+0.2</f><v>0.30000000000000004</v></c>",
      '<c t="str"><f>A1</f><v>a</v></c><c t="e"><f>1/0</f><v>#DIV/0!</v></c><c t="b"><v>1</v></c>',
    ];
    expect(await valuesOf(cells)).to.eql([0.3, "a", "#DIV/0!", true]);
  });

  it("hold numbers as Excel shows them", async () => {
    const stored = ["1.1000000000000001", "1E-3", "5.0", "-0", "12345678901234567", "1.5E+300"];
    const values = await valuesOf(stored.map((text) => numberCell(text)));
    expect(values).to.eql([1.1, 0.001, 5, 0, 12345678901234567n, 1.5e300]);
  });

  for (const [format, serial, value, is1904] of [
    [14, 45351, "2024-02-29"],
    [14, 43889, "2024-02-29", true],
    [14, 1, "1900-01-01"],
    [14, 61, "1900-03-01"],
    [14, 0, "1904-01-01", true],
    [14, 45351.5, "2024-02-29T12:00:00"],
    [22, 45351, "2024-02-29T00:00:00"],
    ["yyyy-mm-dd hh:mm:ss.000", 45351.00000142361, "2024-02-29T00:00:00.123"],
    [21, 0.7499999999999, "18:00:00"],
    ["[h]:mm", 1.5, "36:00:00"],
    ["[$-409]mmm", 45351, "2024-02-29"],
    ['0.0 "days"', 1.5, 1.5],
    ["[Red]0\\d;General", 2, 2],
    [14, 1e9, 1e9],
  ]) {
    it(`give ${value} for ${serial} in the format ${format}`, async () => {
      expect(await valuesOf([numberCell(serial, 1)], { formats: [format], is1904 })).to.eql([
        value,
      ]);
    });
  }

  it("are the same by the fast path and by the general one", () => {
    const text = textFrom([..."01.-e a_", "&amp;", "_x0041_", "\r", "王"]);
    const cell = fc.tuple(
      fc.constantFrom("", ' s="1"'),
      fc.constantFrom("", ' t="n"', ' t="s"', ' t="str"', ' t="inlineStr"'),
      fc.oneof(
        text.map((value) => `<v>${value}</v>`),
        text.map((value) => `<is><t>${value}</t></is>`),
      ),
    );
    return holds(cell, text, async ([style, type, content], string) => {
      const [fast, general] = await Promise.all(
        ["", " "].map((space) => {
          const rows = `<row><c r="B1"${style}${type}${space}>${content}</c></row>`;
          const parts = { strings: `<si${space}><t>${string}</t></si>`, formats: [14] };
          return outcomeOf(readXlsx, workbookOf({ S: rows }, parts), { header: false });
        }),
      );
      expect([fast.records, fast.error?.message]).to.eql([general.records, general.error?.message]);
    });
  });

  it("find any of more shared strings than are kept in memory", () => {
    const strings = new SharedStrings(1 << 20);
    const textFor = (index) => `é${index}`.padEnd(1000, "x");
    for (let index = 0; index < 60_000; index++) {
      strings.skim(`<si><t>${textFor(index)}</t></si>`, 0);
    }
    for (const index of [0, 5000, 57_000, 59_999]) {
      expect(strings.at(index)).to.equal(textFor(index));
    }
    expect(() => strings.at(60_000)).to.throw("lacks");
    strings.release();
  });

  it("come with a warning if formulas were saved without values", async () => {
    const rows = `${rowsOf(["a", "b"])}<row><c><v>1</v></c><c><f>A2</f><v/></c></row>`;
    const { records, warnings } = await outcomeOf(readXlsx, workbookOf({ S: rows }));
    expect(records).to.eql([{ a: 1, b: "" }]);
    expect(warnings[0].reason).to.contain("B2");
  });
});

describe("the table of readXlsx", () => {
  it("passes over blank rows and columns, and names the columns that have no name", async () => {
    const rows = [
      [],
      [undefined, "a", undefined, "a"],
      [],
      [undefined, 1, 2],
      [undefined, 3, 4, 5, 6],
    ];
    expect((await tableOf(rows)).records).to.eql([
      { a: 1, 3: 2, a_2: "", 5: "" },
      { a: 3, 3: 4, a_2: 5, 5: 6 },
    ]);
  });

  it("takes the options of CSV", async () => {
    const rows = [["Title"], [], ["code", "n"], [7, "NA"], [8, "12"], ["Total", 12]];
    const options = {
      skipLines: 2,
      skipFooter: 1,
      nullValues: ["NA"],
      types: { code: "string", n: "int" },
    };
    expect((await tableOf(rows, options)).records).to.eql([
      { code: "7", n: "" },
      { code: "8", n: 12 },
    ]);
  });

  it("warns of a title above the header", async () => {
    const { warnings } = await tableOf([["Title"], [], ["a", "b", "c"], [1, 2, 3]]);
    expect(warnings[0].hint).to.contain("--skip-lines 2");
  });

  it("names a late cell outside its columns, unless rows may be ragged", async () => {
    const rows = [["a"], ...Array(1000).fill([1]), [2, undefined, 3]];
    const { error } = await tableOf(rows);
    expect(error).to.include({ code: "BAD_RECORD", line: 1002 });
    expect(error.reason).to.contain("C1002");
    expect((await tableOf(rows, { ragged: true })).records.at(-1)).to.eql({ a: 2, 2: "", 3: 3 });
  });
});

describe("the sheet of readXlsx", () => {
  const holding = (value) => rowsOf(["x"], [value]);
  const sheets = { Secret: holding(1), Main: holding(2), Blank: "", "Q 2": holding(4) };
  const workbook = workbookOf(sheets, { hidden: ["Secret"] });

  it("is the first visible one, with a warning of the others that hold data", async () => {
    const { records, warnings } = await outcomeOf(readXlsx, workbook);
    expect(records).to.eql([{ x: 2 }]);
    expect(warnings[0].reason).to.match(/"Main" is read.* "Secret" \(hidden\), "Q 2"$/);
  });

  it("can be chosen by name or number", async () => {
    for (const sheet of ["Q 2", "q 2", 4, "4"]) {
      expect(await recordsOf(readXlsx, workbook, { sheet })).to.eql([{ x: 4 }]);
    }
    const { error } = await outcomeOf(readXlsx, workbook, { sheet: "Mian" });
    expect(error.message).to.match(/no sheet "Mian"\n.*Main[^]*"Blank"/);
  });
});

describe("readXlsx with bad input", () => {
  const withSheet = (xml) => workbookOf({ S: "" }, { parts: { "xl/0.xml": xml } });
  const rows = rowsOf(["a", "b"], [1, "x"], [2, "y"]);
  itSurvivesDamage(readXlsx, [workbookOf({ S: rows }, { formats: [14] })]);

  const markup = textFrom(
    [
      ..."<>/'\" =:&1",
      "<row>",
      "</row>",
      "<c>",
      "<c r='B9' t=\"s\">",
      "</c>",
      "<v>",
      "</v>",
    ].concat([
      "<is><t>",
      "</t></is>",
      "<!--",
      "-->",
      "<![CDATA[",
      "]]>",
      "<?",
      "?>",
      "&#x;",
      "&lt;",
    ]),
    { size: "medium" },
  );

  it("gives records or a MillraceError for any XML", () =>
    holds(markup, async (xml) => {
      expectRecordsOrClearError(await outcomeOf(readXlsx, withSheet(sheetOf(rows + xml))));
    }));

  it("parses XML alike wherever it is cut", () => {
    const eventsOf = (pieces) => {
      const events = [];
      const parser = new XmlParser({
        wantsText: true,
        open: (name, attributes) => events.push([name, attributes.get("r")]),
        close: (name) => events.push([name]),
        text: (text) => events.push(text),
      });
      try {
        for (const piece of pieces) parser.write(String(piece));
        parser.end();
      } catch (error) {
        events.push(error.message);
      }
      return events;
    };
    return holds(markup, chunkSizes, async (xml, sizes) => {
      expect(eventsOf(cutUp(`<a>${xml}</a>`, sizes))).to.eql(eventsOf([`<a>${xml}</a>`]));
    });
  });

  it("refuses an entity bomb", () => {
    const entities = [..."abcdefghi"].map(
      (name, at) => `<!ENTITY ${name} "${`&${"bcdefghij"[at]};`.repeat(10)}">`,
    );
    const xml = `<!DOCTYPE w [${entities.join("")}<!ENTITY j "x">]>${sheetOf(rowsOf(["&a;"]))}`;
    expect(refusalOf("xlsx", withSheet(xml))).to.contain("document type");
  });

  it("refuses a zip bomb, whether or not it admits its size", async () => {
    const bomb = withSheet(sheetOf(" ".repeat(4 << 20)));
    const options = { maxRecordBytes: "1M" };
    expect((await outcomeOf(readXlsx, bomb, options)).error.code).to.equal("LIMIT_EXCEEDED");
    const sizeAt = bomb.lastIndexOf("xl/0.xml") - 22;
    bomb.writeUInt32LE(4e9, sizeAt);
    expect(refusalOf("xlsx", bomb)).to.contain("claim to unpack to 4000000000");
    bomb.writeUInt32LE(1000, sizeAt);
    expect(refusalOf("xlsx", bomb)).to.contain("more than it claims");
  });

  it("refuses a text without end", () => {
    expect(refusalOf("xlsx", withSheet(sheetOf(rowsOf(["x".repeat(5 << 20)]))))).to.contain(
      "longer",
    );
  });

  it("notices a wrong checksum", async () => {
    const workbook = workbookOf({ S: rows });
    workbook[workbook.lastIndexOf("xl/0.xml") - 30] ^= 1;
    expect((await outcomeOf(readXlsx, workbook)).error.reason).to.contain("xl/0.xml: its checksum");
  });

  it("says what else an input is", async () => {
    const reasonFor = async (bytes) => (await outcomeOf(readXlsx, bytes)).error.reason;
    const compound = (stream) =>
      Buffer.concat([
        Buffer.from("d0cf11e0a1b11ae1", "hex"),
        Buffer.alloc(1016),
        Buffer.from(stream, "utf16le"),
      ]);
    expect(await reasonFor(compound("Workbook"))).to.contain(".xls");
    expect(await reasonFor(compound("EncryptedPackage"))).to.contain("password");
    expect(await reasonFor(zipOf({ mimetype: "application" }))).to.contain(".ods");
    expect(await reasonFor(zipOf({ "a.csv": "a" }))).to.contain("holds no workbook");
    expect(await reasonFor("<html><table>")).to.contain('starts with "<html>');
  });
});
