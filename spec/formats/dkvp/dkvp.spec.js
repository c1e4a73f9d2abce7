import { expect } from "chai";
import { command, readDkvp } from "millrace";
import { outcomeOf, recordsOf } from "../../support/reading.js";
import { textOf } from "../../support/streams.js";

const run = (flags, text) => textOf([text], command(`${flags} cat`));

describe("readDkvp", () => {
  it("names bare values by position, or by count", async () => {
    expect(await run("--dkvp", "a=1,x,b=2,y\n")).to.equal("a=1,2=x,b=2,4=y\n");
    expect(await run("--incr-key", "a=1,x,b=2,y\n")).to.equal("a=1,1=x,b=2,2=y\n");
  });

  it("takes separators that are repeated, regexes or auto", async () => {
    expect(await run("--ifs space --repifs", " a=1   x\n")).to.equal("a=1,2=x\n");
    expect(await run("--ifs-regex '; *' --ips-regex ' *: *'", "a : 1;  b:2\n")).to.equal(
      "a=1,b=2\n",
    );
    expect(await run("--ifs auto --irs auto", "a=1,b=2\r\n")).to.equal("a=1,b=2\n");
  });

  it("reads a line that differs, after many that are alike", async () => {
    const DIFFERENT = {
      "a=1": { a: 1 },
      "a=1,b=2,c=3": { a: 1, b: 2, c: 3 },
      "a=1,bb=2": { a: 1, bb: 2 },
      "a=1,,b=x=y,": { a: 1, b: "x=y" },
      "a=,b": { a: "", 2: "b" },
    };
    for (const [line, record] of Object.entries(DIFFERENT)) {
      const records = await recordsOf(readDkvp, `${"a=0,b=0\n".repeat(9)}${line}\nb=9\n`);
      expect(records.slice(8)).to.eql([{ a: 0, b: 0 }, record, { b: 9 }]);
    }
  });

  it("names the flag for another format, if asked to", async () => {
    const FLAGS = {
      "a,b\n1,2\n": "--icsv",
      "a\tb\n1\t2\n": "--itsv",
      '[\n{\n"a": "x=1"': "--ijson",
    };
    for (const [text, flag] of Object.entries(FLAGS)) {
      const { warnings } = await outcomeOf(readDkvp, text, { warnOfOtherFormats: true });
      expect(warnings).to.have.length(1);
      expect(warnings[0].hint).to.contain(flag);
      expect((await outcomeOf(readDkvp, text)).warnings).to.eql([]);
    }
    const pairs = await outcomeOf(readDkvp, "a=1,b=2\na=3,b=4\n", { warnOfOtherFormats: true });
    expect(pairs.warnings).to.eql([]);
  });
});
