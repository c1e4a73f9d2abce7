import { expect } from "chai";
import { readFileSync, writeFileSync } from "node:fs";
import { fileStart } from "../../../../build/formats/core/reading/inputs-step.js";
import { head, readCsv, readFiles, readJsonl } from "../../../../build/index.js";
import { outcomeOf } from "../../../support/reading.js";
import { collect, failureOf, useFolder } from "../../../support/streams.js";

describe("skipped records", () => {
  const inFolder = useFolder();
  const rejected = () =>
    readFileSync(inFolder("rejects"), "utf8").split("\n").filter(Boolean).map(JSON.parse);

  it("go to one file for the whole job, and are counted once", async () => {
    const [first, second] = [inFolder("1.csv"), inFolder("2.jsonl")];
    writeFileSync(first, "a,b\n1\n2,3\n");
    writeFileSync(second, 'oops\n{"a":4}\n');
    writeFileSync(inFolder("rejects"), "from an earlier job\n");
    const warnings = [];
    const onWarning = ({ reason }) => warnings.push(reason);
    const source = readFiles([first, second], { rejects: inFolder("rejects"), onWarning });
    expect(await source.toArray()).to.eql([{ a: 2, b: 3 }, { a: 4 }]);
    expect(rejected()[0]).to.eql({
      file: first,
      line: 2,
      reason: "the line has 1 field, but the header has 2",
      text: "1",
    });
    expect(rejected()[1]).to.include({ file: second, line: 1, text: "oops" });
    expect(warnings).to.eql(["skipped 2 bad records"]);
  });

  it("leave an empty file when there are none", async () => {
    await collect(["a\n1\n"], readCsv({ rejects: inFolder("rejects") }));
    expect(rejected()).to.eql([]);
  });

  it("are written and counted at an early stop too", async () => {
    const warnings = [];
    const reader = readJsonl({ rejects: inFolder("rejects"), onWarning: (w) => warnings.push(w) });
    const closed = new Promise((resolve) => reader.on("close", resolve));
    await collect(['oops\n{"a":1}\n', '{"a":2}\n'], reader, head({ count: 1 }));
    await closed;
    expect(rejected()).to.have.length(1);
    expect(warnings.map(({ reason }) => reason)).to.eql(["skipped 1 bad record"]);
  });

  it("never overwrite an input", async () => {
    const path = inFolder("a.csv");
    writeFileSync(path, "a\n1\n");
    const error = await failureOf(readFiles(path, { rejects: path }).toArray());
    expect(error.code).to.equal("BAD_OPTION");
    expect(readFileSync(path, "utf8")).to.equal("a\n1\n");
  });

  it("stop the job if they cannot be written", async () => {
    const { error } = await outcomeOf(readCsv, "a\n1\n", { rejects: inFolder("no/folder") });
    expect(error).to.include({ code: "IO_FAILED", file: inFolder("no/folder") });
  });

  it("name their file when several are written to one stage", async () => {
    const bad = [];
    const onBadRecord = ({ file, line }) => bad.push([file, line]);
    const reader = readCsv({ skipBadRecords: true, onBadRecord, onWarning() {} });
    const chunks = [fileStart("one"), "a,b\n1,2", fileStart("two"), "c,d\n3\n4,5"];
    expect(await collect(chunks, reader)).to.eql([
      { a: 1, b: 2 },
      { c: 4, d: 5 },
    ]);
    expect(bad).to.eql([["two", 2]]);
  });
});
