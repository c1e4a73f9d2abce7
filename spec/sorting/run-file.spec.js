import { setImmediate as nextTurn } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { expect } from "chai";
import { Row } from "../../build/records/row.js";
import { RunFile } from "../../build/sorting/run-file.js";
import { RunBuilder } from "../../build/sorting/run.js";

describe("a file of runs", () => {
  function write(file) {
    const builder = new RunBuilder();
    builder.add(Row.from([["a", 1]]));
    const run = builder.take();
    return { source: file.write(run), keys: new WeakRef(run.keyOffsets) };
  }

  it("lets go of a run that it has written", async () => {
    setFlagsFromString("--expose-gc");
    const file = new RunFile(1 << 14);
    const { source, keys } = write(file);
    await nextTurn();
    runInNewContext("gc")();
    expect(keys.deref()).to.equal(undefined);
    expect([...source].map(({ rows }) => rows.count)).to.eql([1]);
    file.close();
  });
});
