import { expect } from "chai";
import {
  readAsv,
  readCsvlite,
  readTsvlite,
  readUsv,
  writeAsv,
  writeCsvlite,
  writeTsvlite,
  writeUsv,
} from "millrace";
import { textFrom } from "../support/properties.js";
import { collect, textOf } from "../support/streams.js";
import { itReadsAnyText, itRoundTrips, outcomeOf, plainNames, recordsOf } from "./format-checks.js";

describe("CSV-lite", () => {
  it("takes quotes as text, and a blank line as the end of a table", async () => {
    expect(await collect(['a,b\n"x,y"\n\nc\n1\n'], readCsvlite())).to.eql([
      { a: '"x', b: 'y"' },
      { c: 1 },
    ]);
  });

  it("names fields by position without a header", async () => {
    const reader = readCsvlite({ header: false });
    expect(await collect(["x,y\n\nz\n"], reader)).to.eql([{ 1: "x", 2: "y" }, { 1: "z" }]);
  });

  it("refuses a ragged line unless told to accept it", async () => {
    const text = "a,b\n1\n2,3,4\n";
    expect((await outcomeOf([text], readCsvlite)).bad.map(({ line }) => line)).to.eql([2, 3]);
    expect(await collect([text], readCsvlite({ ragged: true }))).to.eql([
      { a: 1, b: "" },
      { a: 2, b: 3, 3: 4 },
    ]);
  });

  it("cuts at a regex", async () => {
    const reader = readCsvlite({ separatorRegex: " *; *" });
    expect(await collect(["a ; b\n1;  2\n"], reader)).to.eql([{ a: 1, b: 2 }]);
  });

  it("writes a blank line where the names change, with or without a header", async () => {
    const records = [{ a: 1 }, { a: 2, b: "x y" }];
    expect(await textOf(records, writeCsvlite())).to.equal("a\n1\n\na,b\n2,x y\n");
    expect(await textOf(records, writeCsvlite({ header: false }))).to.equal("1\n\n2,x y\n");
  });

  for (const [name, read, write, field, record] of [
    ["CSV-lite", readCsvlite, writeCsvlite, ",", "\n"],
    ["TSV-lite", readTsvlite, writeTsvlite, "\t", "\n"],
    ["ASV", readAsv, writeAsv, "\x1f", "\x1e"],
    ["USV", readUsv, writeUsv, "␟", "␞"],
  ]) {
    describe(`as ${name}`, () => {
      it("has its own separators, and escapes nothing", async () => {
        expect(await textOf([{ a: "\\t", b: '"' }], write())).to.equal(
          `a${field}b${record}\\t${field}"${record}`,
        );
      });

      itRoundTrips(write, read, recordsOf(plainNames, textFrom([...'a "\\王']), 2));
      itReadsAnyText(read, [field, record, '"']);
    });
  }
});
