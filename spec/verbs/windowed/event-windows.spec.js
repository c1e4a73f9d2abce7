import { PassThrough, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { expect } from "chai";
import { count, readDkvp, windowed } from "millrace";
import { collect, until } from "../../support/streams.js";

const tens = (options) => windowed({ every: "10s", timeField: "t", ...options }, count);
const shown = (records) =>
  records.map((record) => [Date.parse(record.window_start) / 1000, record.count]);

describe("windows of event time", () => {
  it("close on a quiet log with idleTimeout, and do not open again", async () => {
    const [output, late] = [[], []];
    const stage = tens({
      lateness: "1m",
      idleTimeout: 20,
      onBadRecord: (error) => late.push(error),
    });
    const input = new PassThrough();
    input
      .pipe(readDkvp())
      .pipe(stage)
      .on("data", (record) => output.push(record));
    input.write("t=1\nt=12\n");
    await until(() => output.length === 2);
    input.write("t=13,who=me\nt=20\n");
    await until(() => output.length === 3);
    expect(shown(output)).to.eql([
      [0, 1],
      [10, 1],
      [20, 1],
    ]);
    expect(late.map(({ code, record }) => [code, record])).to.eql([
      ["OUT_OF_ORDER", { t: 13, who: "me" }],
    ]);
    expect(stage.counts).to.eql({ recordsIn: 4, recordsOut: 3, badRecords: 1 });
  });

  it("do not take the wait for a slow sink for silence", async () => {
    const lines = Array.from({ length: 40 }, (_, n) => `t=${10 * n}\n`).join("");
    const output = [];
    const sink = new Writable({
      objectMode: true,
      highWaterMark: 1,
      write: (record, _, done) => setTimeout(done, output.push(record) === 1 ? 400 : 0),
    });
    await pipeline([lines, "t=391\n"], readDkvp(), tens({ idleTimeout: 200 }), sink);
    expect(shown(output).at(-1)).to.eql([390, 2]);
  });

  const future = Date.now() / 1000 + 86400;
  for (const [what, times, windows, setAside] of [
    ["ahead of the clock", [future, 1, future, future, 2], [[0, 2]], [future, future, future]],
    [
      "ahead of its neighbours",
      [1, 1e6, 2, 11],
      [
        [0, 2],
        [10, 1],
      ],
      [1e6],
    ],
    [
      "that the next record bears out",
      [1, 1e6, 1e6 + 1, 2e6],
      [
        [0, 1],
        [1e6, 2],
        [2e6, 1],
      ],
      [],
    ],
  ]) {
    it(`judge a time ${what} by maxAhead`, async () => {
      const bad = [];
      const stage = tens({ maxAhead: "1h", onBadRecord: ({ record }) => bad.push(record.t) });
      const output = await collect(
        times.map((t) => ({ t })),
        stage,
      );
      expect([shown(output), bad]).to.eql([windows, setAside]);
    });
  }

  it("refuse idleTimeout and maxAhead without a time field", () => {
    for (const name of ["idleTimeout", "maxAhead"]) {
      expect(() => windowed({ every: "1s", [name]: "1s" }, count)).to.throw("need timeField");
    }
  });
});
