import { writeFileSync } from "node:fs";
import { expect } from "chai";
import { millrace, useFolder } from "../../support/streams.js";
import { warningsOf } from "../../support/warnings.js";

const USES = [
  "stats1 -a max -f kg",
  "stats1 -a p50 -f kg",
  "stats1 -a min --fr ^k",
  "merge-fields -k -a max -f kg -o most",
  "sort -nr kg",
  "filter '$kg > 10'",
  "filter '10 <= ($kg)'",
  "put '$most = max($kg, 0)'",
];

describe("text among numbers", () => {
  for (const use of USES) {
    it(`is warned of once by ${use}`, async () => {
      const [warning, ...others] = await warningsOf(`--csv ${use}`, "kg\n4\nNA\n30\nn/a\n");
      expect(warning).to.include({ code: "BAD_VALUE", field: "kg", text: "NA", line: 3 });
      expect(warning.hint).to.contain("--null-values");
      expect(others).to.eql([]);
    });

    it(`is not suspected by ${use} in a column of text`, async () => {
      expect(await warningsOf(`--csv ${use}`, "kg\nDE\nNA\n", "FR\n")).to.eql([]);
    });
  }

  for (const call of [
    "median(@all)",
    "percentile(@all, 90)",
    "percentiles(@all, [90])",
    'median(sort_collection(@all), {"array_is_sorted": true})',
  ]) {
    it(`is warned of by ${call}, unless all is text`, async () => {
      const line = `--csv put -q 'begin { @all = [] } @all[NR] = $kg; end { @result = ${call} }'`;
      const warnings = await warningsOf(line, "kg\n4\nNA\n30\n");
      expect(warnings.map(({ text }) => text)).to.eql(["NA"]);
      expect(await warningsOf(line, "kg\nDE\nNA\n")).to.eql([]);
    });
  }

  it("is noticed whether the numbers come before it or long after", async () => {
    const linesOf = async (...chunks) =>
      (await warningsOf("--csv filter '$kg > 10'", ...chunks)).map(({ line }) => line);
    const many = (text) => `${text}\n`.repeat(30_000);
    expect(await linesOf("kg\n", many(4), "NA\n")).to.eql([30_002]);
    expect(await linesOf("kg\n", many("NA"), many("NA"), "4\n")).to.eql([2]);
  });

  it("is warned of without any number, if it is one with a unit or a mark", async () => {
    for (const text of ["5 kg", "12ms", "20.00 CR", "USD 5", "R$ 5", "'5", '="5"']) {
      const [warning] = await warningsOf("--icsv --ojson stats1 -a sum -f x", `x\n${text}\n`);
      expect(warning, text).to.include({ field: "x", text });
      expect(warning.hint).to.contain("gsub");
    }
    const others = "x\n5 Main Street\nAB 12\n2026-03-02\n12:30\n";
    expect(await warningsOf("--csv stats1 -a min,max -f x", others)).to.eql([]);
  });

  it("is no matter for an equality, or a comparison with text", async () => {
    const program = `filter '$kg == 4 || $kg != 5 || $kg < "M"'`;
    expect(await warningsOf(`--csv ${program}`, "kg\nNA\n4\n9\n")).to.eql([]);
  });
});

describe("digits with a leading zero", () => {
  for (const condition of ["$m > 5", "$m == 9"]) {
    it(`are warned of in ${condition}`, async () => {
      const [warning] = await warningsOf(`--csv filter '${condition}'`, "m\n09\n");
      expect(warning.message).to.contain('"09"').and.contain("--types");
    });
  }

  it("are warned of where int reads them as another number than they seem", async () => {
    const program = "--csv put '$x = int($a) + int($b) + int($c, 8)'";
    const warnings = await warningsOf(program, "a,b,c\n007,010,011\n007,012,011\n");
    expect(warnings).to.have.length(1);
    expect(warnings[0]).to.include({ field: "b", line: 2 });
    expect(warnings[0].reason).to.contain("octal number 8");
  });
});

describe("text among numbers in a job that is cut in parts", () => {
  const path = useFolder();
  const many = (text) => `${text}\n`.repeat(200);

  for (const [order, text] of [
    ["first", many("NA") + many(4)],
    ["last", many(4) + many("NA")],
  ]) {
    it(`gets the same warning when it comes ${order}`, () => {
      writeFileSync(path("in.csv"), `kg\n${text}`);
      const job = ["--csv", "filter", "$kg > 10", path("in.csv")];
      const whole = millrace(job).stderr;
      expect(whole).to.contain('"NA"');
      expect(millrace(["--threads", "2", "--part-size", "100", ...job]).stderr).to.equal(whole);
    });
  }
});
