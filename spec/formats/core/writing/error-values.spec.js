import { expect } from "chai";
import { put, readCsv, sort, writeCsv, writeJson, writeXtab } from "millrace";
import { millrace, textOf, useFolder } from "../../../support/streams.js";

const DAYS = "day\n2026-03-02\n14/03/2026\n15/03/2026\n";

async function warningsOf(writer, ...verbs) {
  const warnings = [];
  const onWarning = (warning) => warnings.push(warning);
  await textOf([DAYS], readCsv(), ...verbs, writer({ onWarning }));
  return warnings;
}

describe("an error value in the output", () => {
  const path = useFolder();

  for (const writer of [writeCsv, writeJson, writeXtab]) {
    it("is told with its reason, field and line, and counted", async () => {
      const [first, count, ...others] = await warningsOf(writer, put("$s = gmt2sec($day)"));
      expect(first).to.include({ code: "BAD_VALUE", field: "s", line: 3 });
      expect(first.reason).to.contain("14/03/2026");
      expect(count.reason).to.equal("2 values in the output are errors");
      expect(others).to.eql([]);
    });
  }

  it("is found inside a collection, and after a sort that spilled", async () => {
    const verbs = [put("$s = [gmt2sec($day)]"), sort({ by: [{ field: "day" }], memoryLimit: 1 })];
    expect((await warningsOf(writeJson, ...verbs))[0]).to.include({ field: "s", line: 3 });
  });

  it("is not told if the program deals with it", async () => {
    const program = put('$s = gmt2sec($day); if (is_error($s)) { $s = "" }');
    expect(await warningsOf(writeCsv, program)).to.eql([]);
  });

  it("is told when it is printed", () => {
    const { stderr } = millrace(["--csv", "put", "-q", "print gmt2sec($day)"], { input: DAYS });
    expect(stderr).to.match(/^[^\n]*line 3: an error value is printed: .*14\/03\/2026"\n$/);
  });

  it("is told when a redirect writes it", () => {
    const program = `$s = gmt2sec($day); tee > "${path("out.csv")}", $*`;
    const { stderr } = millrace(["--csv", "put", "-q", program], { input: DAYS });
    expect(stderr).to.contain('line 3: the field "s" holds an error');
  });
});
