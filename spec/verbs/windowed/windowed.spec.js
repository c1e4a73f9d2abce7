import { once } from "node:events";
import { expect } from "chai";
import {
  cat,
  chain,
  count,
  head,
  map,
  put,
  readCsv,
  sort,
  stats1,
  windowed,
  writeCsv,
} from "millrace";
import { collect, failureOf, numbered, until } from "../../support/streams.js";

const sum = () => stats1({ accumulators: ["sum"], fields: ["n"] });
const at = (t, n = 1) => ({ t, n });

describe("windowed", () => {
  it("goes by count, and closes the last window at the end", async () => {
    const output = await collect(
      [1, 2, 3, 4, 5].map((n) => ({ n })),
      windowed({ count: 2 }, sum),
    );
    expect(output.map(Object.values)).to.eql([
      [1, 2, 3],
      [3, 4, 7],
      [5, 5, 5],
    ]);
    expect(Object.keys(output[0])).to.eql(["window_start", "window_end", "n_sum"]);
  });

  it("goes by the clock, also when no record comes", async () => {
    const output = [];
    const stage = windowed({ every: "40ms" }, count).on("data", (record) => output.push(record));
    stage.write({ n: 1 });
    await until(() => output.length >= 3);
    stage.end();
    await once(stage, "close");
    expect(output.map((record) => record.count).join("")).to.match(/^0?10+$/);
    const { window_start, window_end } = output[0];
    expect(Date.parse(window_end) - Date.parse(window_start)).to.equal(40);
  });

  it("goes by a field in seconds, milliseconds, ISO text or an access log's time", async () => {
    const times = [
      1767225601,
      1767225602000,
      "2026-01-01T01:00:03+01:00",
      "01/Jan/2026:00:00:04 +0000",
      "2026-01-01 00:00:25",
    ];
    expect(
      await collect(
        times.map((t) => at(t)),
        windowed({ every: "10s", timeField: "t" }, sum),
      ),
    ).to.eql([
      { window_start: "2026-01-01T00:00:00Z", window_end: "2026-01-01T00:00:10Z", n_sum: 4 },
      { window_start: "2026-01-01T00:00:20Z", window_end: "2026-01-01T00:00:30Z", n_sum: 1 },
    ]);
  });

  it("waits for late records as allowed, and reports those too late or without a time", async () => {
    const left = [];
    const options = {
      every: "10s",
      timeField: "t",
      lateness: "5s",
      onBadRecord: (error) => left.push(error),
    };
    const records = [at(1, 1), at(14, 10), at(9, 2), at(15, 20), at(9, 4), at("soon"), {}];
    expect((await collect(records, windowed(options, sum))).map((record) => record.n_sum)).to.eql([
      3, 30,
    ]);
    expect(left.map(({ code, text }) => [code, text])).to.eql([
      ["OUT_OF_ORDER", "9"],
      ["BAD_RECORD", "soon"],
      ["BAD_RECORD", undefined],
    ]);
  });

  it("warns of a late record when nobody listens for bad ones", async () => {
    const warnings = [];
    await collect(
      [at(20), at(1)],
      windowed(
        { every: "10s", timeField: "t", onWarning: (warning) => warnings.push(warning) },
        sum,
      ),
    );
    expect(warnings.map(({ code }) => code)).to.eql(["OUT_OF_ORDER"]);
  });

  it("takes several stages, foreign ones and ones that stop early", async () => {
    const stages = () => [map(async ({ n }) => ({ n: -n })), head({ count: 1 })];
    const output = await collect(
      [at(0, 1), at(0, 2), at(0, 3), at(0, 4)],
      windowed({ count: 3 }, stages),
    );
    expect(output.map((record) => record.n)).to.eql([-1, -4]);
  });

  it("passes on a warning of its stages once, and their errors", async () => {
    const warnings = [];
    const records = [{ name: 1 }, { name: 2 }];
    await collect(
      records,
      windowed({ count: 1, onWarning: (warning) => warnings.push(warning) }, () =>
        sort({ by: ["nmae"] }),
      ),
    );
    expect(warnings).to.have.length(1);
    const strict = windowed({ count: 5 }, () => sort({ by: ["x"], strict: true }));
    expect(await failureOf(collect(records, strict))).to.include({ code: "MISSING_FIELD" });
  });

  it("refuses bad options, its stage's too, and a stage that is used again", async () => {
    expect(() => windowed({}, sum)).to.throw("every (--every) or count (-n) is required");
    expect(() => windowed({ every: 0 }, sum)).to.throw("longer than 0");
    expect(() => windowed({ count: 1 }, () => sort())).to.throw("sort: by is required");
    const used = cat();
    expect(
      (
        await failureOf(
          collect(
            [{}, {}],
            windowed({ count: 1 }, () => used),
          ),
        )
      ).message,
    ).to.contain("a new stage each time");
  });

  for (const [what, makeStage, message] of [
    ["a stage in place of a function", cat(), "a function that makes the stage"],
    ["a function in place of a stage", () => cat, "must return a stage"],
    ["a reader", readCsv, "must take and give records"],
    ["a writer", () => [cat(), writeCsv()], "must take and give records"],
  ]) {
    it(`refuses ${what}`, () => {
      expect(() => windowed({ count: 1 }, makeStage)).to.throw(message);
    });
  }

  it("warns of a record that its stage leaves out, unless somebody listens for it", async () => {
    const warningsWith = async (onBadRecord) => {
      const codes = [];
      const options = { count: 5, onWarning: ({ code }) => codes.push(code) };
      const byTime = () => windowed({ every: "1s", timeField: "t", onBadRecord }, sum);
      await collect([at(20), at(1)], windowed(options, byTime));
      return codes;
    };
    expect(await warningsWith(undefined)).to.eql(["OUT_OF_ORDER"]);
    expect(await warningsWith(() => {})).to.eql([]);
  });

  it("gives a stage that prints every record, even when a head after it has enough", async () => {
    for (const windowing of [
      (print) => windowed({ count: 2 }, () => [cat(), put("print $n", { print })]),
      (print) => chain(["windowed", "-n", "2", "put 'print $n'"], { print }),
    ]) {
      let lines = 0;
      const stage = windowing(() => lines++);
      expect(await collect(numbered(600), stage, head({ count: 1 }))).to.have.length(1);
      expect(lines).to.equal(600);
    }
  });

  it("closes the stage of a window that got no record", async () => {
    const inner = cat();
    const stage = windowed({ count: 1 }, () => inner);
    await once(stage.destroy(), "close");
    expect(inner.destroyed).to.equal(true);
  });

  it("is a verb of the command line", async () => {
    const output = await collect(
      [at(0, 1), at(0, 2)],
      chain("windowed -n 2 'stats1 -a sum -f n' then cut -f n_sum"),
    );
    expect(output).to.eql([{ n_sum: 3 }]);
  });

  it("goes by syslog's time, in the latest year that is not in the future", async () => {
    const DAY = 86_400_000;
    const today = Math.floor(Date.now() / DAY) * DAY;
    const days = [today - 300 * DAY, today].map((time) => new Date(time));
    const records = days.map((date) => {
      const [, day, month] = date.toUTCString().split(" ");
      return at(`${month} ${day.replace(/^0/, " ")} 00:00:07`);
    });
    const output = await collect(records, windowed({ every: "1d", timeField: "t" }, sum));
    expect(output.map((record) => new Date(record.window_start))).to.eql(days);
  });

  it("takes a time without an offset to be in the time zone that is given", async () => {
    const output = await collect(
      [at("2026-01-01 09:30:00"), at("2026-01-01T00:40:00Z")],
      windowed({ every: "1h", timeField: "t", timeZone: "Asia/Tokyo" }, sum),
    );
    expect(output).to.eql([
      { window_start: "2026-01-01T00:00:00Z", window_end: "2026-01-01T01:00:00Z", n_sum: 2 },
    ]);
  });

  it("refuses a lateness that has no time field to apply to", () => {
    expect(() => windowed({ every: "1m", lateness: "5s" }, sum)).to.throw("need timeField");
  });

  it("draws other random numbers in each window, and the same in each run under a seed", async () => {
    const run = () =>
      collect([{}, {}], chain(["windowed", "-n", "1", "put $r=urand()"], { seed: 1 }));
    const output = await run();
    expect(output[0].r).to.not.equal(output[1].r);
    expect(await run()).to.eql(output);
  });
});
