import { expect } from "chai";
import fc from "fast-check";
import { readCsv, writeCsv, writeTsv } from "millrace";
import { textFrom } from "../../../support/properties.js";
import { failureOf, textOf } from "../../../support/streams.js";
import { itRoundTrips } from "../../format-checks.js";

describe("tables of CSV and TSV", () => {
  it("places fields by name, and fills the gaps", async () => {
    const warnings = [];
    const onWarning = (warning) => warnings.push(warning);
    const records = [{ a: 1, b: 2, c: 3 }, { c: 6, b: 5, a: 4 }, { a: 7, c: 9 }, { b: 8 }];
    expect(await textOf(records, writeCsv({ onWarning }))).to.equal(
      "a,b,c\n1,2,3\n4,5,6\n7,,9\n,8,\n",
    );
    expect(warnings).to.eql([]);
  });

  it("gives a field past the header a column of its own, and warns of it once", async () => {
    const warnings = [];
    const onWarning = (warning) => warnings.push(warning);
    const records = [{ a: 1, b: 2 }, { a: 3 }, { c: 6, a: 4, b: 5 }, { c: 9 }, { b: 8, a: 7 }];
    expect(await textOf(records, writeTsv({ onWarning }))).to.equal(
      "a\tb\n1\t2\n3\t\n4\t5\t6\n\t\t9\n7\t8\n",
    );
    expect(warnings).to.have.length(1);
    expect(warnings[0]).to.include({ code: "SCHEMA_CHANGE", field: "c" });
  });

  it("never puts two fields in one column", async () => {
    const records = [{ a: 1 }, { a: 2, b: 5 }, { a: 3, c: 9 }];
    const error = await failureOf(textOf(records, writeCsv({ onWarning() {} })));
    expect(error.code).to.equal("SCHEMA_CHANGE");
    expect(error.message).to.contain('"a,c"').and.contain("unsparsify");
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
