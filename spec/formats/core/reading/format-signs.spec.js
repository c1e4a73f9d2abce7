import { expect } from "chai";
import { readCsv, readNidx, readTsv } from "millrace";
import { outcomeOf } from "../../../support/reading.js";

const warningsOf = async (...args) => (await outcomeOf(...args)).warnings;

describe("signs that a table is read the wrong way", () => {
  const FILLER = "0\tplain text\n".repeat(20_000);

  it("warns of a web page, unless its lines are what is being read", async () => {
    const page = "<!DOCTYPE html>\n<html>Sign in</html>\n";
    expect((await warningsOf(readCsv, page))[0].reason).to.contain("web page");
    expect(await warningsOf(readNidx, page)).to.eql([]);
  });

  it("warns of commas that may be decimal commas or text, with or without a header", async () => {
    for (const [text, header, name] of [
      ["tea;12,50;x\nrye;3,20;y\n", false, "semicolon"],
      ["Lind, A\t5\nRoy, B\t6\n", false, "tab"],
      ["item;price,net\ntea;12,50\n", true, "semicolon"],
    ]) {
      const [warning] = await warningsOf(readCsv, text, { header });
      expect(warning.hint).to.contain(`--ifs ${name}`);
      expect(await warningsOf(readCsv, text, { header, separator: "," })).to.eql([]);
    }
  });

  it("does not warn of lists inside a field", async () => {
    expect(await warningsOf(readCsv, "1,a;b\n2,c;d\n", { header: false })).to.eql([]);
  });

  it("warns once of a Windows path or of quotes in TSV, however far down", async () => {
    for (const [field, remedy] of [
      ["C:\\temp\\new", "--itsvlite"],
      ["Users\\Ana\\notes", "--itsvlite"],
      ['"Lind, A"', "--ifs tab"],
    ]) {
      const warnings = await warningsOf(
        readTsv,
        `n\tv\n${FILLER}1\t${field}\n${FILLER}2\t${field}\n`,
      );
      expect(warnings.map(({ line }) => line)).to.eql([20_002]);
      expect(warnings[0].hint).to.contain(remedy);
    }
  });

  it("does not warn of sound TSV", async () => {
    const fields = [
      "C:\\\\temp",
      "one\\ntwo",
      "Q:\\nWhy",
      "\\N",
      '5" nail',
      '"Hi," I said',
      '"a" or "b"',
    ];
    expect(
      await warningsOf(readTsv, `n\tv\n${fields.map((field) => `1\t${field}\n`).join("")}`),
    ).to.eql([]);
  });
});
