// A checkpoint passes a line only when all that was made from it has been taken.
import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { PassThrough, Transform, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { constants, createGzip, gunzipSync } from "node:zlib";
import { expect } from "chai";
import * as millrace from "millrace";
import { BRISK, catchUp, numberedLines, savedLine } from "../../support/following.js";
import { failureOf, until, useFolder } from "../../support/streams.js";

const { chain, count, defineVerb, flatMap, flow, follow, map, readCsv, readDkvp } = millrace;
const { readJson, readLog, readXtab, tee, windowed, writeBatches, writeJsonl } = millrace;
const { writePprint, writeToFile } = millrace;

/** Long enough for several checkpoints. On a busy machine fewer come, which fails nothing. */
const SOME_CHECKPOINTS = 60;

describe("the checkpoint of follow", () => {
  const path = useFolder();
  const line = () => savedLine(path("place"));
  const add = (text) => appendFileSync(path("log"), text);
  const reaches = (expected) => until(() => line() === expected);
  const resume = (...stages) => catchUp(path("log"), { checkpoint: path("place") }, ...stages);
  const followers = [];

  function start(text, options) {
    writeFileSync(path("log"), text);
    followers.push(follow(path("log"), { ...BRISK, checkpoint: path("place"), ...options }));
    return followers.at(-1);
  }

  /** Runs a pipeline that `crash` ends as a kill would, with no chance to flush or to save. */
  function run(source, ...stages) {
    const output = [];
    const sink = new Writable({
      objectMode: true,
      write: (chunk, _, done) => done(null, output.push(chunk)),
    });
    const takesOutput = stages.at(-1).readable;
    const done = pipeline(source, ...stages, ...(takesOutput ? [sink] : []));
    return { output, done, crash: () => failureOf(done, source.destroy(new Error("crash"))) };
  }

  async function staysAt(expected) {
    await reaches(expected);
    await sleep(SOME_CHECKPOINTS);
    expect(line()).to.equal(expected);
  }

  /** `pass` is for the pipeline, and keeps record 3 waiting until `open` is called. */
  function gate() {
    const state = { hasArrived: false };
    const opened = new Promise((resolve) => (state.open = resolve));
    state.pass = async (record) => {
      if (!JSON.stringify(record).includes("3")) return;
      state.hasArrived = true;
      await opened;
    };
    return state;
  }

  afterEach(() => followers.splice(0).forEach((source) => source.destroy()));

  const calling = (pass, options) =>
    new Writable({ ...options, write: (chunk, _, done) => pass(chunk).then(done, done) });
  const slowTransform = (pass) =>
    new Transform({
      objectMode: true,
      transform: (record, _, done) => pass(record).then(() => done(null, record)),
    });
  const iterating = (pass) => async (records) => {
    for await (const record of records) await pass(record);
  };
  const objectMode = true;

  for (const [what, stagesFor] of Object.entries({
    "a Writable": (pass) => [calling(pass, { objectMode })],
    "a Writable after a writer": (pass) => [writeJsonl(), calling((bytes) => pass(`${bytes}`))],
    "for await": (pass) => [iterating(pass)],
    "for await on a foreign stream": (pass) => [new PassThrough({ objectMode }), iterating(pass)],
    "for await on map": (pass) => [map((record) => record), iterating(pass)],
    writeBatches: (pass) => [writeBatches(pass, { maxWait: 1 })],
    "a foreign transform": (pass) => [
      slowTransform(pass),
      chain("cat"),
      writeBatches(() => {}, { maxWait: 1 }),
    ],
    "map in flight": (pass) => [
      map(pass, { concurrency: 8 }),
      calling(async () => {}, { objectMode }),
    ],
    "a generator of flatMap": (pass) => [
      flatMap(async function* (record) {
        yield record;
        await pass(record);
      }),
      calling(async () => {}, { objectMode }),
    ],
    "the stream of tee": (pass) => [
      tee({ to: calling(pass, { objectMode }) }),
      calling(async () => {}, { objectMode }),
    ],
  })) {
    it(`waits for ${what}`, async () => {
      const record3 = gate();
      const source = start(numberedLines(1, 2));
      const done = pipeline(source, readDkvp(), ...stagesFor(record3.pass));
      await reaches(3);
      add(numberedLines(3, 4));
      await until(() => record3.hasArrived);
      await staysAt(3);
      record3.open();
      await reaches(5);
      source.stop();
      await done;
    });
  }

  it("waits for the slower of two branches", async () => {
    const record3 = gate();
    const reader = start(numberedLines(1, 2)).pipe(readDkvp());
    reader.pipe(calling(async () => {}, { objectMode }));
    reader.pipe(calling(record3.pass, { objectMode }));
    await reaches(3);
    add("n=3\n");
    await staysAt(3);
    record3.open();
    await reaches(4);
  });

  it("stays behind a sink that has failed, though Node unpipes it", async () => {
    const sink = calling(async ({ n }) => expect(n).to.be.below(3) && undefined, { objectMode });
    start(numberedLines(1, 2))
      .pipe(readDkvp())
      .pipe(sink)
      .on("error", () => {});
    await reaches(3);
    add("n=3\n");
    await until(() => sink.errored);
    await staysAt(3);
  });

  for (const failing of [5, 10]) {
    it(`does not pass record ${failing} of 10 when for await throws at it after stop()`, async () => {
      const source = start(numberedLines(1, 10));
      source.stop();
      const fail = async ({ n }) => expect(await sleep(1, n)).not.to.equal(failing);
      await failureOf(pipeline(source, readDkvp(), iterating(fail)));
      expect((await resume()).output).to.contain(numberedLines(failing, 10));
    });
  }

  it("is saved when a loop over flow is over", async () => {
    const source = start(numberedLines(1, 3), { checkpointEvery: "1h" });
    source.stop();
    expect(await flow(source, readDkvp()).toArray()).to.have.length(3);
    expect(line()).to.equal(4);
  });

  it("moves on behind a slow sink, long before the backlog is through", async () => {
    const sink = calling(() => sleep(2), { objectMode });
    const { crash } = run(start(numberedLines(1, 20000)), readDkvp(), sink);
    await until(() => line() > 1);
    expect(line()).to.be.below(2000);
    await crash();
  });

  for (const verbs of [
    "cat -n -g n",
    "head -n 1 -g n",
    "step -a delta -f n",
    "uniq -g n",
    "fill-down --all",
    "put '@sum += $n; $sum = @sum'",
    "put 'end { n = NR }'",
    "tee --ojsonl OUT",
    "split -g n --prefix OUT",
    `put 'tee > "OUT", $*'`,
  ]) {
    it(`passes ${verbs}`, async () => {
      const stage = chain(verbs.replace("OUT", path("out")));
      const { crash } = run(start(numberedLines(1, 3)), readDkvp(), stage);
      await reaches(4);
      await crash();
    });
  }

  const keeping = defineVerb({
    name: "keeping",
    create: () => ({ record() {}, end() {} }),
  });
  for (const [what, stageFor] of [
    ...["sort -nr n", "tac", "count", "stats1 -a sum -f n", "step -a shift_lead -f n", "tail"],
    "put -q '@sum += $n; end { emit @sum }'",
    "tee --opprint OUT",
    ["a verb of the user's with an end", keeping],
    ["the writer of pprint", writePprint],
    ["an atomic file", (options) => writeToFile(path("out.csv"), { atomic: true, ...options })],
  ].map((entry) =>
    typeof entry === "string"
      ? [entry, (options) => chain(entry.replace("OUT", path("out")), options)]
      : entry,
  )) {
    it(`waits for the end behind ${what}, and says so`, async () => {
      const warnings = [];
      const source = start(numberedLines(1, 3));
      const onWarning = ({ reason }) => warnings.push(reason);
      const { done } = run(source, readDkvp(), stageFor({ onWarning }));
      await until(() => warnings.length > 0);
      await staysAt(1);
      source.stop();
      await done;
      expect(line()).to.equal(4);
      expect(warnings).to.have.length(1);
      expect(warnings[0]).to.contain("moves only at a clean stop");
    });
  }

  it("has all the files of split written, though most are not kept open", async () => {
    const stage = chain(["split", "-g", "n", "--prefix", path("part")]);
    const { crash } = run(start(numberedLines(1, 100)), readDkvp(), stage);
    await reaches(101);
    expect(readFileSync(path("part_100.csv"), "utf8")).to.equal("n\n100\n");
    await crash();
  });

  for (const append of [false, true]) {
    it(`has a gzip file whole on disk (append: ${append})`, async () => {
      const sink = writeToFile(path("out.csv.gz"), { append });
      const { crash } = run(start("n=1\n"), readDkvp(), sink);
      await reaches(2);
      add("n=2\n");
      await reaches(3);
      expect(String(gunzipSync(readFileSync(path("out.csv.gz"))))).to.equal("n\n1\n2\n");
      await crash();
    });
  }

  it("has Node's own gzip stream flushed", async () => {
    const { output, crash } = run(start("n=1\n"), readDkvp(), writeJsonl(), createGzip());
    await reaches(2);
    const text = gunzipSync(Buffer.concat(output), { finishFlush: constants.Z_SYNC_FLUSH });
    expect(String(text)).to.equal('{"n": 1}\n');
    await crash();
  });

  const traces = (options) =>
    readLog({ pattern: "(?<a>.*)", multilineStart: "^\\S", multilineTimeout: "1h", ...options });
  for (const [what, reader, before, after, startsAt, a] of [
    ["a stack trace", traces, "one\ntwo\n at f\n", " at g\n", 2, "two\n at f\n at g"],
    ["a quoted CSV field", readCsv, 'a\n1\n"x\ny\n', 'z"\n', 3, "x\ny\nz"],
    ["a JSON object", readJson, '{"a": 1}\n{\n"a":\n', "2}\n", 2, 2],
    ["an XTAB record", readXtab, "a 1\n\na 2\n", "\n", 3, 2],
  ]) {
    it(`stops at the first line of ${what} that is half read`, async () => {
      const { crash } = run(start(before), reader());
      await staysAt(startsAt);
      await crash();
      add(after);
      expect((await resume(reader())).output).to.eql([{ a }]);
    });
  }

  it("waits for a half-read stack trace behind a transform that makes new chunks", async () => {
    const upper = new Transform({
      transform: (chunk, _, done) => done(null, `${chunk}`.toUpperCase()),
    });
    const source = start("one\n at f\n");
    const { crash } = run(source, upper, traces());
    await until(() => source.counts.recordsOut === 2);
    await staysAt(1);
    await sleep(SOME_CHECKPOINTS);
    add("two\n");
    await reaches(3);
    await crash();
  });

  it("keeps the rejects of the runs before", async () => {
    for (const text of ["bad\n", "worse\n"]) {
      add(text);
      await resume(readLog({ pattern: "syslog", rejects: path("rejects"), onWarning() {} }));
    }
    expect(readFileSync(path("rejects"), "utf8").match(/"line":\d/g)).to.eql([
      '"line":1',
      '"line":2',
    ]);
  });

  it("passes a stack trace once its time is up", async () => {
    const { output, crash } = run(start("one\n at f\n"), traces({ multilineTimeout: 30 }));
    await reaches(3);
    expect(output).to.eql([{ a: "one\n at f" }]);
    await crash();
  });

  describe("behind windowed", () => {
    const times = (...seconds) => seconds.map((t) => `t=${t}\n`).join("");
    const counts = (records) =>
      records.map((record) => `${record.window_start.slice(17, 19)}:${record.count}`);
    const tens = (options) => windowed({ every: "10s", timeField: "t", ...options }, count);

    it("waits for a window by count to close", async () => {
      const { crash } = run(start(times(1, 2)), readDkvp(), windowed({ count: 2 }, count));
      await reaches(3);
      add(times(3));
      await staysAt(3);
      add(times(4));
      await reaches(5);
      await crash();
    });

    it("gives no window in part after a crash, and calls no repeated record late", async () => {
      const late = [];
      const onBadRecord = ({ record }) => late.push(record.t);
      const stage = tens({ lateness: "5s" });
      const { output, crash } = run(start(times(1, 2)), readDkvp(), stage);
      await until(() => stage.counts.recordsIn === 2);
      await staysAt(1);
      // Without a checkpoint among the first window's lines, the rest would prove nothing.
      await sleep(SOME_CHECKPOINTS);
      add(times(11, 3, 16));
      await reaches(3);
      await crash();
      expect(counts(output)).to.eql(["00:3"]);
      add(times(4, 17));
      const resumed = await resume(readDkvp(), tens({ lateness: "5s", onBadRecord }));
      expect(counts(resumed.output)).to.eql(["10:3"]);
      expect(late).to.eql([4]);
    });

    it("calls a record late whose window closed for idleness before the crash", async () => {
      const { crash } = run(start(times(1)), readDkvp(), tens({ idleTimeout: 20 }));
      await reaches(2);
      await crash();
      add(times(2));
      const late = [];
      const onBadRecord = ({ record }) => late.push(record);
      expect((await resume(readDkvp(), tens({ onBadRecord }))).output).to.eql([]);
      expect(late).to.eql([{ t: 2 }]);
    });

    it("leaves the open windows to the next start with drain: false", async () => {
      const source = start(times(1, 11, 12));
      const { output, done } = run(source, readDkvp(), tens());
      await until(() => output.length > 0);
      source.stop({ drain: false });
      await done;
      expect(counts(output)).to.eql(["00:1"]);
      add(times(13));
      expect(counts((await resume(readDkvp(), tens())).output).at(-1)).to.equal("10:3");
    });
  });

  describe("with drain: false", () => {
    it("leaves the backlog behind a sink that has turned slow", async () => {
      const total = 200_000;
      const source = start(numberedLines(1, total));
      let taken = 0;
      const sink = new Writable({
        objectMode,
        write({ n }, _, done) {
          taken = n;
          if (n === total / 2) source.stop({ drain: false });
          if (n < total / 2) done();
          else setTimeout(done, 20);
        },
      });
      await pipeline(source, readDkvp(), sink);
      expect(taken).to.be.below(total / 2 + 500);
      expect(line()).to.be.at.most(taken + 1);
    });

    it("gives up a batch that keeps failing", async () => {
      const source = start(numberedLines(1, 3));
      const fail = () => Promise.reject(new Error("down"));
      const onWarning = () => source.stop({ drain: false });
      const options = { maxWait: 1, retries: Infinity, retryDelay: "1h", onWarning };
      await pipeline(source, readDkvp(), writeBatches(fail, options));
      expect(line()).to.equal(1);
    });

    it("repeats nothing if the sink keeps up, and gives no count of half the input", async () => {
      const source = start(numberedLines(1, 3), { checkpointEvery: "1h" });
      const { output, done } = run(source, readDkvp());
      await until(() => output.length === 3);
      source.stop({ drain: false });
      await done;
      expect(line()).to.equal(4);

      const counting = count({ onWarning() {} });
      const next = start(numberedLines(1, 4), { checkpointEvery: "1h" });
      const second = run(next, readDkvp(), counting);
      await until(() => counting.counts.recordsIn === 1);
      next.stop({ drain: false });
      await second.done;
      expect([second.output, line()]).to.eql([[], 4]);
    });
  });
});
