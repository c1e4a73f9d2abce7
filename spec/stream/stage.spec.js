import { once } from "node:events";
import { createReadStream, createWriteStream, readFileSync, writeFileSync } from "node:fs";
import { compose, Duplex, PassThrough, Readable, Transform, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { expect } from "chai";
import { parse } from "csv-parse";
import {
  cat,
  chain,
  command,
  cut,
  head,
  MillraceError,
  readCsv,
  readFiles,
  readJsonl,
  sort,
  writeCsv,
  writeJsonl,
  writeToFile,
} from "millrace";
import split2 from "split2";
import { streamArray } from "stream-json/streamers/stream-array.js";
import { objectTransform } from "through2";
import {
  collect,
  failureOf,
  itOnLinux,
  openFiles,
  textOf,
  until,
  useFolder,
} from "../support/streams.js";

const CSV = "a,b\n1,x\n2.50,y\n";
const RECORDS = [
  { a: 1, b: "x" },
  { a: 2.5, b: "y" },
];

function spy(seen) {
  return new Transform({
    objectMode: true,
    transform(record, _, done) {
      seen.push(record);
      done(null, record);
    },
  });
}

describe("a stage", () => {
  const path = useFolder();

  it("is a Transform", () => {
    for (const stage of [readCsv(), cat(), writeCsv(), chain("cat"), command("cat")]) {
      expect(stage).to.be.instanceOf(Transform);
    }
  });

  describe("shows plain objects", () => {
    it("to a foreign transform between two stages", async () => {
      const seen = [];
      expect(await textOf(CSV, readCsv(), spy(seen), writeCsv())).to.equal(CSV);
      expect(seen).to.eql(RECORDS);
      expect(Object.getPrototypeOf(seen[0])).to.equal(Object.prototype);
    });

    it("to a data listener between two stages", async () => {
      const seen = [];
      const reader = readCsv();
      const written = textOf(CSV, reader, writeCsv());
      reader.on("data", (record) => seen.push(record));
      expect(await written).to.equal(CSV);
      expect(seen).to.eql(RECORDS);
    });

    it("to a listener that is added late, and keeps the order", async () => {
      const seen = [];
      const input = new PassThrough();
      const reader = readCsv();
      const written = textOf(input, reader, cat(), writeCsv());
      input.write("a\n1\n");
      await sleep(10);
      const listener = (record) => seen.push(record);
      reader.on("data", listener);
      input.write("2\n");
      await until(() => seen.length > 0);
      reader.off("data", listener);
      input.end("3\n");
      expect(await written).to.equal("a\n1\n2\n3\n");
      expect(seen).to.eql([{ a: 2 }]);
    });

    it("to two consumers, which do not see each other's changes", async () => {
      const reader = Readable.from(CSV).pipe(readCsv());
      const branches = [cut({ fields: ["a"] }), cat({ counter: "n" })].map((stage) =>
        reader.pipe(stage).toArray(),
      );
      expect(await Promise.all(branches)).to.eql([
        [{ a: 1 }, { a: 2.5 }],
        [
          { n: 1, a: 1, b: "x" },
          { n: 2, a: 2.5, b: "y" },
        ],
      ]);
    });
  });

  describe("works with", () => {
    it("for await, which destroys it when left", async () => {
      const reader = Readable.from(CSV).pipe(readCsv());
      for await (const record of reader) {
        expect(record).to.eql(RECORDS[0]);
        break;
      }
      expect(reader.destroyed).to.equal(true);
    });

    it("compose", async () => {
      expect(await textOf(CSV, compose(readCsv(), cut({ fields: ["a"] }), writeCsv()))).to.equal(
        "a\n1\n2.50\n",
      );
    });

    it("web streams", async () => {
      const records = new Blob([CSV])
        .stream()
        .pipeThrough(Duplex.toWeb(readCsv()))
        .pipeThrough(Duplex.toWeb(cat()));
      expect(await Readable.from(records).toArray()).to.eql(RECORDS);
    });

    it("csv-parse before it, whose strings sort as numbers and stay strings", async () => {
      const stage = sort({ by: [{ field: "n", as: "number" }] });
      expect(await collect("n\n10\n9\n", parse({ columns: true }), stage)).to.eql([
        { n: "9" },
        { n: "10" },
      ]);
    });

    it("stream-json, through2 and split2 on either side", async () => {
      const values = objectTransform(async ({ value }) => value);
      const stages = [
        streamArray.withParserAsStream(),
        values,
        writeJsonl(),
        split2(JSON.parse),
        head({ count: 1 }),
      ];
      expect(await collect(JSON.stringify(RECORDS), ...stages)).to.eql([RECORDS[0]]);
    });

    it("strings in another encoding", async () => {
      const reader = readCsv();
      reader.end(Buffer.from(CSV).toString("base64"), "base64");
      expect(await reader.toArray()).to.eql(RECORDS);
    });
  });

  it("gives a record as soon as its line has come", async () => {
    const writer = writeJsonl();
    const reader = readCsv();
    reader.pipe(cat()).pipe(writer);
    reader.write("a\n1\n");
    const [chunk] = await once(writer, "data");
    expect(String(chunk)).to.equal('{"a": 1}\n');
  });

  it("stops reading when nobody reads it", async () => {
    let chunksRead = 0;
    const endless = new Readable({
      read() {
        chunksRead++;
        this.push('{"a":1}\n'.repeat(8000));
      },
    });
    const stuck = new Writable({ write() {} });
    const ended = failureOf(pipeline(endless, readJsonl(), cat(), writeJsonl(), stuck));
    await until(() => stuck.writableLength > 0);
    await sleep(100);
    expect(chunksRead).to.be.below(10);
    stuck.destroy();
    await ended;
  });

  it("fans out under backpressure", async () => {
    const sorter = Readable.from(Array.from({ length: 20000 }, (_, n) => ({ n }))).pipe(
      sort({ by: ["n"] }),
    );
    await once(sorter, "readable");
    await sleep(20);
    expect(sorter.readableLength).to.be.within(1, 5000);
    expect(await sorter.toArray()).to.have.length(20000);
  });

  describe("on failure", () => {
    const BROKEN = "a,b\n1,2\n3\n";

    itOnLinux("tells the callback of pipeline, and closes every file", async () => {
      writeFileSync(path("in.csv"), BROKEN + "4,5\n".repeat(100000));
      const sources = [
        () => [readFiles(path("in.csv"))],
        () => [createReadStream(path("in.csv")), readCsv()],
      ];
      const sinks = [
        () => [writeToFile(path("out.csv"))],
        () => [writeCsv(), createWriteStream(path("out.csv"))],
      ];
      for (const [index, source] of sources.entries()) {
        const error = await failureOf(pipeline(...source(), cat(), ...sinks[index]()));
        expect(error).to.be.instanceOf(MillraceError);
        expect(error).to.include({ code: "BAD_RECORD", file: path("in.csv"), line: 3, text: "3" });
        await until(() => openFiles(path()).length === 0);
      }
    });

    it("gives the records before the fault to a slow consumer first", async () => {
      const seen = [];
      const reading = async () => {
        for await (const record of Readable.from(`a,b\n${"1,2\n".repeat(5)}3\n`).pipe(readCsv())) {
          await sleep(1);
          seen.push(record);
        }
      };
      expect(await failureOf(reading())).to.include({ line: 7 });
      expect(seen).to.have.length(5);
    });

    it("writes no sort of input that broke off", async () => {
      writeFileSync(path("out.csv"), "");
      await failureOf(
        pipeline(
          Readable.from(BROKEN),
          readCsv(),
          sort({ by: ["a"] }),
          writeToFile(path("out.csv")),
        ),
      );
      expect(readFileSync(path("out.csv"), "utf8")).to.equal("");
    });

    it("refuses to overwrite a file that the pipeline reads", async () => {
      const url = pathToFileURL(path("a.csv"));
      writeFileSync(url, CSV);
      for (const source of [() => [readFiles(url)], () => [createReadStream(url), readCsv()]]) {
        const error = await failureOf(pipeline(...source(), cat(), writeToFile(url)));
        expect(error.message).to.contain("a file that the same pipeline reads");
        expect(readFileSync(url, "utf8")).to.equal(CSV);
      }
    });

    it("says what a stage got instead of a record", async () => {
      const error = await failureOf(collect(CSV, cat()));
      expect(error.message).to.contain("but got a string").and.contain("readCsv()");
    });

    it("is destroyed by a signal that has aborted already", async () => {
      const stage = cat({ signal: AbortSignal.abort() });
      expect(await failureOf(stage.toArray())).to.include({ name: "AbortError" });
    });

    itOnLinux("closes its file when a signal aborts", async () => {
      writeFileSync(path("in.csv"), "a\n" + "1\n".repeat(500000));
      const controller = new AbortController();
      const source = readFiles(path("in.csv"), { signal: controller.signal });
      await once(source, "readable");
      expect(openFiles(path())).to.have.length(1);
      controller.abort();
      expect(await failureOf(source.toArray())).to.include({ name: "AbortError" });
      await until(() => openFiles(path()).length === 0);
    });
  });

  describe("reports", () => {
    it("a near miss of a field name as a warning", async () => {
      const warnings = [];
      await collect(
        [{ name: 1 }],
        sort({ by: ["nmae"], onWarning: (warning) => warnings.push(warning) }),
      );
      expect(warnings).to.have.length(1);
      expect(warnings[0]).to.include({ code: "MISSING_FIELD", field: "nmae" });
      expect(warnings[0].message).to.contain('did you mean "name"');
    });

    it("nothing if some record had the field", async () => {
      const warnings = [];
      await collect(
        [{ name: 1 }, { nmae: 2 }],
        sort({ by: ["nmae"], onWarning: (warning) => warnings.push(warning) }),
      );
      expect(warnings).to.eql([]);
    });

    it("a missing field as an error under strict", async () => {
      const error = await failureOf(
        collect("a\n1\n", readCsv(), sort({ by: ["b"], strict: true })),
      );
      expect(error).to.include({ code: "MISSING_FIELD", field: "b", line: 2 });
    });

    it("through process.emitWarning when nobody listens", async () => {
      const listeners = process.listeners("warning");
      process.removeAllListeners("warning");
      try {
        const warned = once(process, "warning");
        await collect([{ name: 1 }], cut({ fields: ["Name"] }));
        expect((await warned)[0]).to.include({ code: "MISSING_FIELD" });
      } finally {
        for (const listener of listeners) process.on("warning", listener);
      }
    });
  });
});
