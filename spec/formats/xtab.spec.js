import { expect } from "chai";
import { readXtab, writeXtab } from "millrace";
import { textFrom } from "../support/properties.js";
import { collect, failureOf, textOf } from "../support/streams.js";
import { itReadsAnyText, itRoundTrips, plainNames, recordsOf } from "./format-checks.js";

describe("XTAB", () => {
  it("reads a value up to the end of its line, and a name alone as empty", async () => {
    expect(await collect(["\n\nid   7\nnote a  b\nnone\n \n\nid 8"], readXtab())).to.eql([
      { id: 7, note: "a  b", none: "" },
      { id: 8 },
    ]);
  });

  it("takes other separators, repeated or as a regex", async () => {
    const repeated = readXtab({ separator: ";", pairSeparator: "->" });
    expect(await collect(["a->->1;b->2;;a->3"], repeated)).to.eql([{ a: 1, b: 2 }, { a: 3 }]);
    const byRegex = readXtab({ pairSeparatorRegex: " *: *" });
    expect(await collect(["first name : Al:x\n"], byRegex)).to.eql([{ "first name": "Al:x" }]);
  });

  it("renames a repeated name, or keeps its last value", async () => {
    expect(await collect(["a 1\na 2\n"], readXtab())).to.eql([{ a: 1, a_2: 2 }]);
    expect(await collect(["a 1\na 2\n"], readXtab({ dedupeNames: false }))).to.eql([{ a: 2 }]);
  });

  it("passes over a comment within a record", async () => {
    const reader = readXtab({ skipComments: "#" });
    expect(await collect(["a 1\n# c\nb 2\n"], reader)).to.eql([{ a: 1, b: 2 }]);
  });

  it("limits the size of a record of many lines, not that of the input", async () => {
    const options = { maxRecordBytes: 100 };
    expect(await collect(["a 1\n\n".repeat(99)], readXtab(options))).to.have.length(99);
    const error = await failureOf(collect([`a 1\n\n${"b 2\n".repeat(99)}`], readXtab(options)));
    expect(error).to.include({ code: "LIMIT_EXCEEDED", line: 3 });
  });

  it("aligns values by the display width of the names", async () => {
    expect(await textOf([{ 名前: "x", a: "" }, { b: 1 }], writeXtab())).to.equal(
      "名前 x\na    \n\nb 1\n",
    );
  });

  it("aligns values to the right", async () => {
    const text = await textOf([{ a: 1, bb: 234 }], writeXtab({ rightAlign: true }));
    expect(text).to.equal("a    1\nbb 234\n");
  });

  it("repeats a pair separator only if it is one character", async () => {
    const records = [{ a: 1, bcd: 2 }];
    expect(await textOf(records, writeXtab({ pairSeparator: "." }))).to.equal("a...1\nbcd.2\n");
    expect(await textOf(records, writeXtab({ pairSeparator: ": " }))).to.equal("a: 1\nbcd: 2\n");
  });

  const values = textFrom([...'a ,"王']).map((text) => text.trimStart());
  itRoundTrips(writeXtab, readXtab, recordsOf(plainNames, values));
  itReadsAnyText(readXtab, ["\n\n", "a 1\n", "#"], { skipComments: "#" });
});
