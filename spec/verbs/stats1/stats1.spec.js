import { expect } from "chai";
import { chain, stats1 } from "millrace";
import { linesAfter } from "../../support/lines.js";
import { collect } from "../../support/streams.js";

describe("stats1", () => {
  async function resultsFor(values, accumulators, options = {}) {
    const records = values.map((x) => ({ x }));
    const [result] = await collect(records, stats1({ accumulators, fields: ["x"], ...options }));
    return Object.values(result);
  }

  it("gives a record for each group, in first-seen order", async () => {
    const lines = ["g=b,x=1", "g=a,x=5", "x=100", "g=b,x=2", "g=c"];
    const stage = stats1({ accumulators: ["mean", "p95"], fields: ["x"], groupBy: ["g"] });
    expect(await linesAfter(lines, stage)).to.eql([
      "g=b,x_mean=1.5,x_p95=2",
      "g=a,x_mean=5,x_p95=5",
      "g=c",
    ]);
  });

  it("gives nothing for no records", async () => {
    expect(await collect([], stats1({ accumulators: ["count"], fields: ["x"] }))).to.eql([]);
  });

  it("counts values by their text, and leaves empty ones out", async () => {
    const lines = ["x=1.0", "x=1", "x=", "x=æøå😀", "x=1"];
    const accumulators = ["count", "null_count", "distinct_count", "mode", "antimode", "maxlen"];
    expect(await linesAfter(lines, stats1({ accumulators, fields: ["x"] }))).to.eql([
      "x_count=4,x_null_count=1,x_distinct_count=3,x_mode=1,x_antimode=1.0,x_maxlen=4",
    ]);
  });

  it("takes a number and a string with the same text for one value", async () => {
    expect(await resultsFor([2.5, "2.5", "2.50"], ["distinct_count"], { infer: false })).to.eql([
      2,
    ]);
  });

  it("gives the spread and the shape", async () => {
    const accumulators = ["var", "stddev", "meaneb", "mad", "skewness"];
    expect(await resultsFor([0, 0, 0, 4], accumulators)).to.eql([4, 2, 1, 1.5, 0.75]);
    expect(await resultsFor([1, 1, 5, 5], ["kurtosis"])).to.eql([-2]);
    expect(await resultsFor([7], ["var", "mad"])).to.eql(["", 0]);
  });

  it("gives numbers for strings of digits", async () => {
    expect(await resultsFor(["2.50", "1"], ["sum", "max", "p100"])).to.eql([3.5, 2.5, 2.5]);
  });

  it("puts numbers before text, which sums pass over", async () => {
    const accumulators = ["min", "p0", "p50", "max", "sum", "count"];
    expect(await resultsFor(["b", 30, "a", 4], accumulators, { onWarning() {} })).to.eql([
      4,
      4,
      "a",
      "b",
      34,
      4,
    ]);
  });

  it("warns of text that looks like a number", async () => {
    const warnings = [];
    await resultsFor(["1,5", "2,5"], ["sum"], { onWarning: (warning) => warnings.push(warning) });
    expect(warnings.map(({ field, text }) => [field, text])).to.eql([["x", "1,5"]]);
  });

  it("interpolates percentiles", async () => {
    const results = await resultsFor([40, 10, 20], ["p25", "median", "p100"], {
      interpolate: true,
    });
    expect(results).to.eql([15, 20, 40]);
  });

  it("chooses fields and groups by regex, and never merges groups of other fields", async () => {
    const lines = ["k1=a,x=1,y=2", "k2=a,x=10", "k1=a,x=3"];
    const expected = ["k1=a,x_sum=4,y_sum=2", "k2=a,x_sum=10"];
    const accumulators = ["sum"];
    for (const stage of [
      stats1({ accumulators, regex: [/^[xy]/], groupByRegex: ["^k"] }),
      stats1({ accumulators, exceptRegex: ["^k"], groupByExceptRegex: [/x/, /y/] }),
      chain("stats1 -a sum --grfx ^k"),
    ]) {
      expect(await linesAfter(lines, stage)).to.eql(expected);
    }
  });

  it("adds the statistics so far to each record", async () => {
    const stage = stats1({ accumulators: ["sum", "p0"], fields: ["x"], running: true });
    expect(await linesAfter(["x=5", "x=2"], stage)).to.eql([
      "x=5,x_sum=5,x_p0=5",
      "x=2,x_sum=7,x_p0=2",
    ]);
  });

  it("slides a window over the records of each group", async () => {
    const stage = stats1({ accumulators: ["sum"], fields: ["x"], groupBy: ["g"], window: 2 });
    expect(await linesAfter(["g=a,x=1", "g=b,x=9", "g=a,x=2", "g=a", "g=a,x=4"], stage)).to.eql([
      "g=a,x=1,x_sum=1",
      "g=b,x=9,x_sum=9",
      "g=a,x=2,x_sum=3",
      "g=a,x_sum=2",
      "g=a,x=4,x_sum=4",
    ]);
  });

  it("refuses bad options when it is made", () => {
    const fields = ["x"];
    expect(() => stats1({ accumulators: ["meen"], fields })).to.throw(/did you mean "mean"/i);
    expect(() => stats1({ accumulators: ["p101"], fields })).to.throw("p0 to p100");
    expect(() => stats1({ accumulators: [], fields })).to.throw("one or more");
    expect(() => stats1({ accumulators: ["sum"], fields, running: true, window: 2 })).to.throw(
      "exclude each other",
    );
  });

  it("gives numbers for a single string of digits", async () => {
    expect(await resultsFor(["5"], ["min", "max", "p50"])).to.eql([5, 5, 5]);
  });
});
