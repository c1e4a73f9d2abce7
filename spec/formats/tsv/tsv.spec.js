import { expect } from "chai";
import { readTsv } from "millrace";
import { outcomeOf, recordsOf } from "../../support/reading.js";

describe("readTsv", () => {
  it("decodes escapes in values, and only a doubled backslash in names", async () => {
    expect(await recordsOf(readTsv, "a\\tb\tc\\\\\nx\\ty\\n\t\\\\t\\q\n")).to.eql([
      { "a\\tb": "x\ty\n", "c\\": "\\t\\q" },
    ]);
  });

  it("warns of quotes on a line before a bad record, wherever the chunks are cut", async () => {
    for (const sizes of [undefined, [1]]) {
      const { warnings, error } = await outcomeOf(readTsv, 'a\tb\n"x"\t1\n2\n', {}, sizes);
      expect(warnings.map(({ line }) => line)).to.eql([2]);
      expect(error.line).to.equal(3);
    }
  });

  it("skips a blank line among several columns, and refuses it in one", async () => {
    expect(await recordsOf(readTsv, "a\tb\n\n1\t2\n")).to.eql([{ a: 1, b: 2 }]);
    expect((await outcomeOf(readTsv, "a\n1\n\n")).error.line).to.equal(3);
    expect(await recordsOf(readTsv, "a\n\n", { ragged: true })).to.eql([{ a: "" }]);
  });

  it("warns of a file that is CSV", async () => {
    const hintFor = async (text) => (await outcomeOf(readTsv, text)).warnings[0].hint;
    expect(await hintFor("a;b\n1;2\n")).to.contain("--icsv --ifs semicolon");
    expect(await hintFor('"a"\t"b"\n"1"\t"2"\n')).to.contain("--icsv --ifs tab");
  });
});
