import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { pipeline } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { expect } from "chai";
import {
  cat,
  count,
  cut,
  filter,
  head,
  map,
  parallel,
  put,
  readFiles,
  sort,
  stats1,
  writeCsv,
  writeToFile,
} from "millrace";
import {
  CLI,
  collect,
  failureOf,
  itOnLinux,
  millrace,
  openFiles,
  until,
  useFolder,
} from "../support/streams.js";

const lines = (length, from = 0) =>
  Array.from({ length }, (_, at) => `${from + at},${"abc"[at % 3]}\n`).join("");
const table = (length) => `n,k\n${lines(length)}`;
const inParts = { threads: 2, partSize: 2000 };

describe("parallel", () => {
  const inFolder = useFolder();
  let path;
  let started;
  let running;
  const onWorker = (worker) => {
    started.push(worker);
    running.add(worker);
    worker.on("exit", () => running.delete(worker));
  };
  beforeEach(() => {
    writeFileSync((path = inFolder("in.csv")), table(5000));
    started = [];
    running = new Set();
    process.on("worker", onWorker);
  });
  afterEach(async () => {
    process.off("worker", onWorker);
    await until(() => running.size === 0);
  });

  it("gives the records of one thread", async () => {
    const stages = () => [
      filter("$n % 2 == 0"),
      stats1({ accumulators: ["sum", "p50"], fields: ["n"], groupBy: ["k"] }),
      sort({ by: ["k"] }),
    ];
    const records = await parallel(path, stages(), { ...inParts, threads: 3 }).toArray();
    expect(records).to.eql(await collect(readFiles(path), ...stages()));
    expect(records.map(({ k }) => k)).to.eql(["a", "b", "c"]);
    expect(started).to.have.length(2);
  });

  it("counts the records that its threads have read", async () => {
    const result = parallel(path, [filter("$n < 10")], inParts);
    await result.toArray();
    expect(result.counts).to.eql({ recordsIn: 5000, recordsOut: 10, badRecords: 0 });
  });

  it("gives bytes after a writer, with one header", async () => {
    const chunks = await parallel([path, path], [cat(), writeCsv()], inParts).toArray();
    expect(Buffer.concat(chunks).toString()).to.equal(table(5000) + lines(5000));
  });

  it("takes verbs in Miller's syntax, and feeds a sink", async () => {
    const source = parallel(path, "filter '$n > 4997' then cat -n then cut -f n", inParts);
    await pipeline(source, writeToFile(inFolder("out.csv")));
    expect(readFileSync(inFolder("out.csv"), "utf8")).to.equal("n\n1\n2\n");
  });

  it("reads files of several formats side by side, compressed or not", async () => {
    writeFileSync(inFolder("b.csv.gz"), gzipSync(table(3)));
    writeFileSync(inFolder("c.yaml"), "- n: 7\n  k: z\n");
    const paths = [inFolder("b.csv.gz"), path, inFolder("c.yaml")];
    const stages = () => [put("$file = FILENUM"), put('$nr = NR . ":" . FNR')];
    const records = await parallel(paths, stages(), inParts).toArray();
    expect(records).to.eql(await collect(readFiles(paths), ...stages()));
    expect(records.at(-1)).to.eql({ n: 7, k: "z", file: 3, nr: "5004:1" });
  });

  it("unpacks a single file on a thread, also for stages that do not split", async () => {
    const packed = gzipSync(table(100_000));
    writeFileSync((path = inFolder("in.csv.gz")), packed);
    const records = await parallel(path, [filter(({ n }) => n > 99_997)], inParts).toArray();
    expect(records.map(({ n }) => n)).to.eql([99_998, 99_999]);
    expect(started).to.have.length(1);

    writeFileSync(path, packed.subarray(0, -100));
    const error = await failureOf(parallel(path, [count()], inParts).toArray());
    expect(error.message).to.equal(`${path}: cannot unpack: the gzip data is cut off`);
  });

  it("works out the options of a file first, under auto", async () => {
    const rows = lines(5000).replace(/(\d+),(\w)/g, "$1,5;$2");
    writeFileSync(path, `Weights of the week\n\nn;k\n${rows}NA;a\n`);
    const stages = () => [stats1({ accumulators: ["count", "sum"], fields: ["n"] })];
    const options = { auto: true, onWarning() {} };
    const records = await parallel(path, stages(), { ...inParts, ...options }).toArray();
    expect(records).to.eql([{ n_count: 5000, n_sum: 12_500_000 }]);
    expect(started).to.have.length(1);
  });

  it("runs a JavaScript function, and all after it, in the calling thread", async () => {
    let calls = 0;
    const tick = () => ++calls;
    const stages = [cut({ regex: /^n$/ }), put("$c = tick()", { functions: { tick } })];
    const records = await parallel(path, [...stages, map((r) => r), cat()], inParts).toArray();
    expect(records.at(-1)).to.eql({ n: 4999, c: 5000 });
  });

  it("starts no thread for a small input, or for stages that do not split", async () => {
    expect(await parallel(path, [count()]).toArray()).to.eql([{ count: 5000 }]);
    expect(await parallel(path, [filter(() => true)], inParts).toArray()).to.have.length(5000);
    expect(await parallel(path, []).toArray()).to.have.length(5000);
    expect(started).to.eql([]);
  });

  it("gives the records before a bad one, and then its error with the true line", async () => {
    writeFileSync(path, `${table(4000)}short\n${lines(1000)}`);
    const records = [];
    const reading = async () => {
      for await (const record of parallel(path, [cat()], inParts)) records.push(record);
    };
    expect(await failureOf(reading())).to.include({ code: "BAD_RECORD", file: path, line: 4002 });
    expect(records).to.have.length(4000);
  });

  it("emits the warnings and the bad records of all its stages, once", async () => {
    writeFileSync(path, `${table(3000)}short\n${lines(2000)}`);
    const events = [];
    const stages = [cut({ fields: ["n", "K"] }), cat({ counter: "at" })];
    await parallel(path, stages, {
      ...inParts,
      skipBadRecords: true,
      onWarning: ({ code }) => events.push(code),
      onBadRecord: ({ line }) => events.push(line),
    }).toArray();
    expect(events).to.eql([3002, "BAD_RECORD", "MISSING_FIELD"]);
  });

  it("stops its workers once head has enough, before a later fault", async () => {
    writeFileSync(path, `${table(50_000)}short\n`);
    const stages = [filter("$n >= 900"), head({ count: 2 })];
    const records = await parallel(path, stages, inParts).toArray();
    expect(records.map(({ n }) => n)).to.eql([900, 901]);
  });

  it("is held back by a slow consumer", async () => {
    writeFileSync(path, table(100_000));
    const records = parallel(path, [cat()], inParts)[Symbol.asyncIterator]();
    await records.next();
    await sleep(500);
    // Workers that had run ahead would have read the old text.
    writeFileSync(path, table(100_000).replace(/a\n$/, "z\n"));
    let last;
    for await (const record of records) last = record;
    expect(last).to.eql({ n: 99_999, k: "z" });
  });

  it("fails with a clear error when a worker dies", async () => {
    writeFileSync(path, table(100_000));
    const reading = async () => {
      for await (const { n } of parallel(path, [cat()], inParts)) {
        if (n === 100) await started[0].terminate();
      }
    };
    const error = await failureOf(reading());
    expect(error.code).to.equal("IO_FAILED");
    expect(error.message).to.match(/^a worker thread failed/);
  });

  itOnLinux("leaves no thread and no open file after an abort", async () => {
    writeFileSync(path, table(100_000));
    const aborting = new AbortController();
    const source = parallel(path, [cat()], { ...inParts, signal: aborting.signal });
    source.once("data", () => aborting.abort());
    const [error] = await once(source, "error");
    expect(error.name).to.equal("AbortError");
    expect(started).to.have.length(1);
    expect(running.size).to.equal(0);
    expect(openFiles(inFolder())).to.eql([]);
  });

  it("refuses bad stages and options at once", () => {
    expect(() => parallel(path, [cat])).to.throw("must be an array of stages");
    expect(() => parallel(path, [cat()], { threads: 0 })).to.throw("threads (--threads) must be");
    expect(() => parallel(path, [cat()], { thread: 2 })).to.throw('no option "thread"');
  });
});

describe("the command on threads", () => {
  const inFolder = useFolder();
  const flags = ["--csv", "--threads", "2", "--part-size", "2000"];

  it("prints its plan instead of running", () => {
    writeFileSync(inFolder("in.csv"), table(5000));
    const verbs = ["filter", "$n > 1", "then", "put", "$nr = NR", "then", "tee", "out.csv"];
    const { stdout } = millrace([...flags, "--show-plan", ...verbs, "in.csv"], { cwd: inFolder() });
    expect(stdout.split("\n")).to.eql([
      "The job runs on 2 threads.",
      "  read csv   on threads  files are cut in parts",
      "  filter     on threads  record by record",
      "  put        one thread  it uses the number of each record",
      "  tee        one thread  it comes after put",
      "  write csv  one thread  it comes after put",
      "",
    ]);
    expect(readdirSync(inFolder())).to.eql(["in.csv"]);
  });

  it("replaces a file in place", () => {
    writeFileSync(inFolder("in.csv"), table(5000));
    millrace([...flags, "-I", "filter", "$n < 4000", inFolder("in.csv")]);
    expect(readFileSync(inFolder("in.csv"), "utf8")).to.equal(table(4000));
  });

  it("leaves no temporary file when it is interrupted", async () => {
    writeFileSync(inFolder("in.csv"), table(200_000));
    mkdirSync(inFolder("tmp"));
    const words = [...flags, "--memory-limit", "100K", "sort", "-nr", "n", inFolder("in.csv")];
    const child = spawn(process.execPath, [CLI, ...words], { env: { TMPDIR: inFolder("tmp") } });
    await once(child.stdout, "readable");
    child.kill("SIGINT");
    child.stdout.resume();
    expect(await once(child, "exit")).to.eql([null, "SIGINT"]);
    expect(readdirSync(inFolder("tmp"))).to.eql([]);
  });
});
