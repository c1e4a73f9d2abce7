import { createReadStream, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { once } from "node:events";
import { PassThrough, Readable, Writable } from "node:stream";
import { text } from "node:stream/consumers";
import { finished, pipeline } from "node:stream/promises";
import { setImmediate as nextTurn } from "node:timers/promises";
import { createGunzip, createGzip } from "node:zlib";
import { expect } from "chai";
import * as m from "millrace";
import { failureOf, itOnLinux, numbered, openFiles, useFolder } from "../../support/streams.js";

const { flow } = m;
const through = () => new PassThrough({ objectMode: true });

/** An endless source that notes when it is closed. */
function endless(make) {
  const state = { isClosed: false };
  state.source = (async function* () {
    try {
      for (let n = 0; ; n++) yield make(n);
    } finally {
      state.isClosed = true;
    }
  })();
  return state;
}
const csvLine = (n) => (n === 0 ? "n\n" : `${n - 1}\n`);

describe("flow", () => {
  const path = useFolder();

  it("takes an array, a string, bytes, a generator, and streams of Node and of the web", async () => {
    const bytes = new TextEncoder().encode("xn\n0\n1\n").subarray(1);
    for (const source of [
      "n\n0\n1\n",
      bytes,
      Buffer.from(bytes),
      ["n\n0", "\n1\n"],
      Readable.from([Buffer.from(bytes)]),
      new Blob([bytes]).stream(),
    ]) {
      expect(await flow(source, m.readCsv()).toArray()).to.eql(numbered(2));
    }
    expect(await flow(new Set(numbered(2))).toArray()).to.eql(numbered(2));
    expect(await flow([], m.count()).toArray()).to.eql([{ count: 0 }]);
  });

  it("gives bytes after a writer", async () => {
    expect(await text(flow(numbered(2), m.writeCsv()))).to.equal("n\n0\n1\n");
  });

  it("takes async generator functions, and leaves out a stage that is undefined", async () => {
    async function* doubled(records) {
      for await (const { n } of records) yield { n: n * 2 };
    }
    const records = await flow(numbered(9), doubled, undefined, m.head({ count: 2 })).toArray();
    expect(records).to.eql([{ n: 0 }, { n: 2 }]);
  });

  it("ends when a sink has finished, without being read", async () => {
    await finished(flow(numbered(2), m.writeToFile(path("a.csv"))));
    expect(readFileSync(path("a.csv"), "utf8")).to.equal("n\n0\n1\n");
    const full = new Writable({ write: (_, __, done) => done(new Error("full")) });
    const error = await failureOf(finished(flow(numbered(2), m.writeCsv(), full)));
    expect(error.message).to.equal("full");
  });

  const BEFORE_HEAD = {
    "a reader": [csvLine, () => [m.readCsv()]],
    nothing: [(n) => ({ n }), () => []],
    map: [(n) => ({ n }), () => [m.map(async (record) => record, { concurrency: 4 })]],
    "a foreign stream": [csvLine, () => [m.readCsv(), through(), m.cat(), through()]],
    gunzip: [csvLine, () => [createGzip({ flush: 2 }), createGunzip(), m.readCsv()]],
  };
  for (const [name, [make, stages]] of Object.entries(BEFORE_HEAD)) {
    it(`closes an endless source after head, with ${name} between`, async () => {
      const state = endless(make);
      const all = [...stages(), m.head({ count: 3 }), m.tac()];
      expect(await flow(state.source, ...all).toArray()).to.eql(numbered(3).reverse());
      expect(all.filter((stage) => !stage.destroyed)).to.eql([]);
      if (name !== "gunzip") expect(state.isClosed).to.equal(true);
    });
  }

  it("closes a source that stays silent, or that another listener watches", async () => {
    const source = new PassThrough();
    source.write("n\n0\n1\n");
    const records = flow(source, m.readCsv(), m.head({ count: 1 }));
    source.on("data", () => undefined);
    expect(await records.toArray()).to.eql(numbered(1));
    expect(source.destroyed).to.equal(true);
  });

  it("is stopped by a head that comes after it", async () => {
    for (const stages of [[], [m.cat()]]) {
      const state = endless((n) => ({ n }));
      const inner = flow(state.source, ...stages);
      expect(await flow(inner, m.head({ count: 2 })).toArray()).to.eql(numbered(2));
      expect(state.isClosed).to.equal(true);
    }
  });

  it("lets a stage with side effects see all input", async () => {
    for (const between of [[], [through()]]) {
      const copy = m.tee({ to: path("all.jsonl") });
      await flow(numbered(5000), copy, ...between, m.head({ count: 1 })).toArray();
      expect(readFileSync(path("all.jsonl"), "utf8").split("\n")).to.have.length(5001);
    }
  });

  itOnLinux("has closed its files when a loop over it is left", async () => {
    writeFileSync(path("a.csv"), `n\n${"1\n".repeat(1e6)}`);
    const source = createReadStream(path("a.csv"));
    const records = flow(source, m.readCsv(), m.tee({ to: path("b.csv") }));
    for await (const record of records) if (record.n === 1) break;
    await Promise.all([source, records].map((each) => each.closed || once(each, "close")));
    expect(openFiles(path())).to.eql([]);
  });

  it("gives all records before a failure, then the error, and no summary", async () => {
    const input = `n\n${numbered(500)
      .map(({ n }) => `${n}\n`)
      .join("")}1,2\n`;
    const seen = [];
    const slowly = async (records) => {
      for await (const record of records) seen.push(await nextTurn(record));
    };
    const stages = [m.readCsv(), through(), m.map(async (record) => record), m.cat()];
    expect(await failureOf(slowly(flow(input, ...stages)))).to.include({ line: 502 });
    expect(seen).to.eql(numbered(500));
    expect(stages.filter((stage) => !stage.destroyed)).to.eql([]);

    seen.length = 0;
    await failureOf(slowly(flow(input, m.readCsv(), m.count())));
    expect(seen).to.eql([]);
  });

  it("passes on the error of a source, an abort, and a stream that closes early", async () => {
    const failing = (function* () {
      yield { n: 0 };
      throw new Error("broken");
    })();
    expect((await failureOf(flow(failing, m.cat()).toArray())).message).to.equal("broken");
    const missing = flow(createReadStream(path("none")), m.readCsv());
    expect(await failureOf(missing.toArray())).to.include({ code: "ENOENT" });
    const aborted = flow(through(), m.cat({ signal: AbortSignal.abort() }), m.cat());
    expect(await failureOf(aborted.toArray())).to.include({ name: "AbortError" });
    const closing = flow(through().destroy(), m.cat());
    expect(await failureOf(closing.toArray())).to.include({ code: "ERR_STREAM_PREMATURE_CLOSE" });
  });

  it("closes its source when a pipeline after it fails", async () => {
    const state = endless((n) => ({ n }));
    const records = flow(state.source, m.cat());
    const full = new Writable({ objectMode: true, write: (_, __, done) => done(new Error("x")) });
    await failureOf(pipeline(records, full));
    if (!records.closed) await new Promise((resolve) => records.on("close", resolve));
    expect(state.isClosed).to.equal(true);
  });

  it("emits the events of its stages, and sums up their counts", async () => {
    const heard = [];
    const records = flow(
      "a,b\n1,1\n1,2,3\n3,3\n",
      m.readCsv({ skipBadRecords: true }),
      m.filter("$a > 1"),
    )
      .on("badRecord", (error) => heard.push(error.line))
      .on("warning", (warning) => heard.push(warning.reason));
    await records.toArray();
    expect(heard).to.eql([3, "skipped 1 bad record"]);
    expect(records.counts).to.eql({ recordsIn: 2, recordsOut: 1, badRecords: 1 });
  });

  it("lets a server answer an upload that it did not read to the end", async () => {
    const server = createServer((request, response) => {
      flow(request, m.readCsv(), m.head({ count: 2 }))
        .toArray()
        .then(JSON.stringify, (error) => `${error.code} ${error.line}`)
        .then((answer) => response.end(answer));
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    const post = async (start) => {
      const body = start + "7\n".repeat(2e6);
      const url = `http://127.0.0.1:${server.address().port}`;
      return (await fetch(url, { method: "POST", body })).text();
    };
    try {
      expect(await post("n\n0\n1\n")).to.equal(JSON.stringify(numbered(2)));
      expect(await post("n\n0,1\n")).to.equal("BAD_RECORD 2");
    } finally {
      server.close().closeAllConnections();
    }
  });

  it("refuses what is no source or no stage", () => {
    const used = m.cat();
    expect(() => flow(3)).to.throw("the source must be an array, a string");
    expect(() => flow([], m.cat)).to.throw("stage 1 must be a stream");
    expect(() => flow([], used, used)).to.throw("stage 2 has been used before");
    expect(() => flow([], m.writeToFile(path("a.csv")), m.cat())).to.throw("must be the last");
  });
});
