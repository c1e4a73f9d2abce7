import { expect } from "chai";
import { command, readCsv, readDkvp, readJsonl, readTsv, readYaml } from "millrace";
import { outcomeOf, recordsOf } from "../../../support/reading.js";
import { textOf } from "../../../support/streams.js";

describe("nullValues", () => {
  it("makes cells empty in every format, before their types are checked", async () => {
    const options = { nullValues: ["NA", "-999", "\\N"], types: { a: "int" } };
    for (const [reader, text] of [
      [readCsv, "a,b,c\nNA,-999,NAB\n"],
      [readTsv, "a\tb\tc\n\\N\tNA\tNAB\n"],
      [readDkvp, "a=NA,b=-999,c=NAB\n"],
      [readJsonl, '{"a":"NA","b":-999,"c":"NAB"}'],
      [readYaml, "a: NA\nb: -999\nc: NAB\n"],
    ]) {
      expect(await recordsOf(reader, text, options)).to.eql([{ a: "", b: "", c: "NAB" }]);
    }
  });

  it("keeps to the fields that are named, and warns of a mistyped one", async () => {
    const job = command(["--csv", "--null-values", "NA", "--null-fields", "kg\\, net", "cat"]);
    expect(await textOf(['land,"kg, net"\nNA,NA\n'], job)).to.equal('land,"kg, net"\nNA,\n');
    const { warnings } = await outcomeOf(readCsv, "mass\n1\n", {
      nullValues: ["NA"],
      nullFields: ["mas"],
    });
    expect(warnings[0].message).to.contain('did you mean "mass"');
  });

  it("warns of fields that are named without any marker", async () => {
    const { warnings } = await outcomeOf(readCsv, "mass\nNA\n", { nullFields: ["mass"] });
    expect(warnings.map(({ reason }) => reason).join()).to.contain("without --null-values");
  });
});

describe("cleaning cells and rows", () => {
  it("trims names and values, and keeps two names apart that become one", async () => {
    expect(await recordsOf(readCsv, "a ,a,\u00a0b\n 1,x\0, y\u00a0z \n", { trim: true })).to.eql([
      { a: 1, a_2: "x", b: "y z" },
    ]);
    expect(await recordsOf(readJsonl, '{"a ":" 1"}', { trim: true })).to.eql([{ a: "1" }]);
  });

  it("joins accents to their letters", async () => {
    expect(await recordsOf(readCsv, "e\u0301\nZoe\u0308\n", { nfc: true })).to.eql([{ é: "Zoë" }]);
  });

  it("drops rows of nothing, and nameless fields only while they are empty", async () => {
    expect(await recordsOf(readCsv, "a,b,\n1,,\n,,\n2,3,x\n", { skipEmpty: true })).to.eql([
      { a: 1, b: "" },
      { a: 2, b: 3, "": "x" },
    ]);
  });

  it("passes over the first records, good or bad, and over a repeated header", async () => {
    const options = { skipRecords: 1, skipRepeatedHeaders: true };
    expect(await recordsOf(readCsv, "a,b\nkg\n1,2\n\ufeffa,b\na,3\n", options)).to.eql([
      { a: 1, b: 2 },
      { a: "a", b: 3 },
    ]);
  });
});
