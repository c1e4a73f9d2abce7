import { readFileSync, writeFileSync } from "node:fs";
import { setImmediate as nextTurn } from "node:timers/promises";
import { expect } from "chai";
import { flatMap, flow, map, readFiles, sort } from "millrace";
import { failureOf, numbered, useFolder } from "../support/streams.js";

describe("a function that fails in map or flatMap", () => {
  const path = useFolder();
  beforeEach(() => writeFileSync(path("a.csv"), "n,x\n1,1.50\n2,2.50\n3,3.50\n"));
  const read = (...stages) => flow(readFiles(path("a.csv")), ...stages).toArray();
  const failingAt2 = (error) => (record) => {
    if (record.n === 2) throw error;
    return record;
  };

  it("gives its own error, with the file and line of the record", async () => {
    const error = new TypeError("no");
    const reversed = sort({ by: [{ field: "n", descending: true }] });
    expect(await failureOf(read(reversed, map(failingAt2(error))))).to.equal(error);
    expect(error).to.include({ file: path("a.csv"), line: 3, message: "no" });

    const inGenerator = flatMap(async function* (record) {
      yield failingAt2(new Error("no"))(record);
    });
    expect(await failureOf(read(inGenerator))).to.include({ line: 3 });
  });

  it("leaves an error's own line, and a frozen error, as they are", async () => {
    const own = Object.assign(new Error("no"), { line: "668" });
    await failureOf(read(map(failingAt2(own))));
    expect(own).to.deep.include({ line: "668", origin: { file: path("a.csv"), line: 3 } });
    const frozen = Object.freeze(new Error("no"));
    expect(await failureOf(read(map(failingAt2(frozen))))).to.equal(frozen);
  });

  it("comes after the records before it", async () => {
    const seen = [];
    const late = map(failingAt2(new Error("no")));
    await failureOf(
      (async () => {
        for await (const record of flow(numbered(4), late)) seen.push(await nextTurn(record));
      })(),
    );
    expect(seen).to.eql(numbered(2));
  });

  it("is skipped and sent to rejects on request", async () => {
    const heard = [];
    const options = {
      rejects: path("rejects"),
      concurrency: 3,
      onBadRecord: (error) => heard.push(error.cause.message),
      onWarning: (warning) => heard.push(warning.reason),
    };
    const stage = map(async (record) => failingAt2(new Error("no"))(record), options);
    expect((await read(stage)).map(({ n }) => n)).to.eql([1, 3]);
    expect(heard).to.eql(["no", "skipped 1 bad record"]);
    expect(stage.counts).to.eql({ recordsIn: 3, recordsOut: 2, badRecords: 1 });
    expect(JSON.parse(readFileSync(path("rejects"), "utf8"))).to.eql({
      file: path("a.csv"),
      line: 3,
      reason: "map: no",
      text: '{"n": 2, "x": 2.50}',
    });
  });

  it("is not skipped just because the reader skips", async () => {
    const source = readFiles(path("a.csv"), { skipBadRecords: true });
    const error = new Error("no");
    expect(await failureOf(flow(source, map(failingAt2(error))).toArray())).to.equal(error);
  });

  it("fails the job if the rejects cannot be written, or would replace the input", async () => {
    const same = (record) => record;
    const unwritable = await failureOf(read(map(same, { rejects: path("none/rejects") })));
    expect(unwritable).to.include({ code: "IO_FAILED" });
    const input = await failureOf(read(map(same, { rejects: path("a.csv") })));
    expect(input.message).to.include("would overwrite the input");
  });

  it("refuses an array from map at its record", async () => {
    const error = await failureOf(read(map((record) => [record], { skipBadRecords: true })));
    expect(error).to.include({ code: "PROGRAM_FAILED", line: 2 });
    expect(error.hint).to.include("flatMap");
  });
});
