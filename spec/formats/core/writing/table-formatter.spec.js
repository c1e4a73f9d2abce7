import { expect } from "chai";
import fc from "fast-check";
import { readCsv, writeCsv, writeTsv } from "millrace";
import { textFrom } from "../../../support/properties.js";
import { failureOf, textOf } from "../../../support/streams.js";
import { itRoundTrips } from "../../format-checks.js";

describe("tables of CSV and TSV", () => {
  it("fills a short record and lets a long one run on", async () => {
    const records = [{ a: 1, b: 2 }, { a: 3 }, { a: 4, b: 5, c: 6 }];
    expect(await textOf(records, writeTsv())).to.equal("a\tb\n1\t2\n3\t\n4\t5\t6\n");
  });

  it("refuses other names, unless it may start a new table", async () => {
    const records = [{ a: 1 }, { b: 2 }];
    expect(await failureOf(textOf(records, writeCsv()))).to.include({ code: "SCHEMA_CHANGE" });
    expect(await textOf(records, writeCsv({ newHeaders: true }))).to.equal("a\n1\n\nb\n2\n");
  });

  it("quotes a field that it copies if that holds the record separator", async () => {
    const text = await textOf(["a,b\nx;y,z\n"], readCsv(), writeCsv({ recordSeparator: ";" }));
    expect(text).to.equal('a,b;"x;y",z;');
  });

  const separators = { separator: "::", recordSeparator: ";|" };
  const values = textFrom([...'a:;|"\n']);
  itRoundTrips(
    () => writeCsv(separators),
    () => readCsv(separators),
    fc.array(fc.record({ a: values, b: values })),
    "with long separators",
  );
});
