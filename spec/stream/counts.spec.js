import { expect } from "chai";
import { command, filter, readCsv, writeJsonl } from "millrace";
import { collect } from "../support/streams.js";

const counts = (recordsIn, recordsOut, badRecords = 0) => ({ recordsIn, recordsOut, badRecords });

describe("counts", () => {
  const input = "a\n1\n2,2\n3\n4\n";

  it("are kept by readers, verbs and writers", async () => {
    const stages = [
      readCsv({ skipBadRecords: true, onWarning() {} }),
      filter("$a > 1"),
      writeJsonl(),
    ];
    expect(stages[1].counts).to.eql(counts(0, 0));
    await collect([input], ...stages);
    expect(stages.map((stage) => stage.counts)).to.eql([
      counts(3, 3, 1),
      counts(3, 2),
      counts(2, 2),
    ]);
  });

  it("are those read and written by a command", async () => {
    const stage = command("--csv --skip-bad-records tac then count", { onWarning() {} });
    await collect([input], stage);
    expect(stage.counts).to.eql(counts(3, 1, 1));
  });
});
