import { expect } from "chai";
import { readDcf, writeDcf } from "millrace";
import { textFrom } from "../support/properties.js";
import { collect, failureOf, textOf } from "../support/streams.js";
import { itReadsAnyText, itRoundTrips, outcomeOf, plainNames, recordsOf } from "./format-checks.js";

describe("DCF", () => {
  const text = "Version: 2.10\nDepends: a (>= 1), b | c\nDescription: Short\n More.\n .\n  End\n\n";
  const record = {
    Version: "2.10",
    Depends: ["a (>= 1)", "b | c"],
    Description: "Short\nMore.\n\n End",
  };

  it("reads text, lists of packages and continued lines", async () => {
    expect(await collect([text], readDcf())).to.eql([record]);
  });

  it("reads a list of several lines", async () => {
    expect(await collect(["Build-Depends:\n a,\n\tb,\n"], readDcf())).to.eql([
      { "Build-Depends": ["a", "b"] },
    ]);
  });

  it("reports a line without a name, and a continuation of nothing", async () => {
    const { records, bad } = await outcomeOf([" stray\na: x\nno colon\n"], readDcf);
    expect(records).to.eql([{ a: "x" }]);
    expect(bad.map(({ line }) => line)).to.eql([1, 3]);
  });

  it("writes lists with commas and folds lines", async () => {
    expect(await textOf([record], writeDcf())).to.equal(text);
  });

  it("flattens maps", async () => {
    expect(await textOf([{ a: { b: 1 } }], writeDcf())).to.equal("a.b: 1\n\n");
  });

  it("refuses a name that would be read back as something else", async () => {
    for (const field of ["a\nb", " a", "a:b"]) {
      const error = await failureOf(textOf([{ [field]: 1 }], writeDcf()));
      expect(error).to.include({ code: "BAD_VALUE", field });
    }
  });

  const values = textFrom(["a", "1", "a b", ":", "\n", "王"]);
  itRoundTrips(writeDcf, readDcf, recordsOf(plainNames, values));
  itReadsAnyText(readDcf, ["Depends:", "a: ", "\n ", ".", ","]);
});
