import { readFileSync, writeFileSync } from "node:fs";
import { compose, PassThrough, Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { expect } from "chai";
import { cat, chain, command, head, map, readCsv, readFiles, tee } from "millrace";
import { collect, numbered, textOf, useFolder } from "../support/streams.js";

describe("the early stop", () => {
  const path = useFolder();

  it("ends the output while a foreign source stays open", async () => {
    const open = new PassThrough();
    open.write("a\n1\n2\n");
    const stages = open
      .pipe(readCsv())
      .pipe(cat())
      .pipe(head({ count: 1 }));
    expect(await stages.toArray()).to.eql([{ a: 1 }]);
  });

  it("ends it under a program's own data listener too, which is not that of compose", async () => {
    const open = new PassThrough();
    open.write("a\n1\n2\n");
    const last = head({ count: 1 });
    const done = pipeline(open, readCsv(), last);
    const seen = [];
    last.on("data", (record) => seen.push(record)).on("end", () => open.end());
    await done;
    expect(seen).to.eql([{ a: 1 }]);
  });

  it("drains a foreign source without parsing it", async () => {
    const chunks = ["a\n1\n2\n", ...Array(200).fill('"never,closed')];
    expect(await collect(chunks, readCsv(), head({ count: 1 }))).to.eql([{ a: 1 }]);
    expect(await textOf(chunks, command("--csv head -n 1"))).to.equal("a\n1\n");
  });

  it("does not depend on a bad record being in a later chunk", async () => {
    expect(await collect("a,b\n1,2\n3\n", readCsv(), head({ count: 1 }))).to.eql([{ a: 1, b: 2 }]);
  });

  it("lets a function at the end of a pipeline read a stage that ended early", async () => {
    const last = async (records) => {
      const seen = [];
      for await (const record of records) seen.push(record);
      return seen;
    };
    expect(await pipeline(Readable.from(numbered(5000)), head({ count: 1 }), last)).to.eql([
      { n: 0 },
    ]);
  });

  it("waits for the end of the input inside compose, which would hang otherwise", async () => {
    const first = () => head({ count: 1 });
    const foreign = () => new PassThrough({ objectMode: true });
    const mixes = [
      [cat(), first()],
      [foreign(), first(), foreign()],
      [map((record) => record), first()],
    ];
    for (const stages of mixes) {
      expect(await collect(numbered(5000), compose(...stages))).to.eql([{ n: 0 }]);
    }
    expect(await Readable.from(numbered(5000)).compose(first()).toArray()).to.eql([{ n: 0 }]);
  });

  it("closes our own sources", async () => {
    writeFileSync(path("a.csv"), "n\n" + "1\n".repeat(300000));
    let calls = 0;
    const counting = map((record) => ({ ...record, call: ++calls }));
    expect(await collect(readFiles(path("a.csv")), counting, head({ count: 1 }))).to.eql([
      { n: 1, call: 1 },
    ]);
    expect(calls).to.be.below(100);
    expect(await collect([], chain("seqgen --stop 1000000000000 then head -n 1"))).to.eql([
      { i: 1 },
    ]);
  });

  it("is ended by map when that is the first stage", async () => {
    const open = new PassThrough({ objectMode: true });
    open.write({ n: 1 });
    const stages = open.pipe(map(async (record) => record)).pipe(head({ count: 1 }));
    expect(await stages.toArray()).to.eql([{ n: 1 }]);
  });

  it("goes no further than a stage with side effects", async () => {
    const output = await collect(
      numbered(5000),
      tee({ to: path("all.jsonl") }),
      head({ count: 1 }),
    );
    expect(output).to.eql([{ n: 0 }]);
    expect(readFileSync(path("all.jsonl"), "utf8").trim().split("\n")).to.have.length(5000);
  });

  it("goes no further than a stage with a second consumer", async () => {
    const shared = Readable.from(numbered(5000)).pipe(cat());
    const [few, all] = await Promise.all([
      shared.pipe(head({ count: 2 })).toArray(),
      shared.pipe(cat()).toArray(),
    ]);
    expect(few).to.have.length(2);
    expect(all).to.have.length(5000);
  });
});
