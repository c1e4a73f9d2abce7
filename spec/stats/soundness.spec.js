import { expect } from "chai";
import fc from "fast-check";
import { rank, stats1, stats2 } from "millrace";
import { linesAfter } from "../support/lines.js";
import { holds } from "../support/properties.js";
import { collect } from "../support/streams.js";

async function resultsOf(records, stage) {
  return Object.values((await collect(records, stage))[0]);
}

function statistics(values, ...accumulators) {
  const records = values.map((x) => ({ x }));
  return resultsOf(records, stats1({ accumulators, fields: ["x"] }));
}

function expectClose(actual, expected, tolerance) {
  expect(actual).to.have.length(expected.length);
  actual.forEach((value, index) => expect(value).to.be.closeTo(expected[index], tolerance));
}

describe("sums", () => {
  it("stay exact past 2^53", async () => {
    expect(await statistics([2 ** 53 - 1, 2, 2n ** 60n], "sum")).to.eql([
      2n ** 60n + 2n ** 53n + 1n,
    ]);
  });

  it("become floats past 64 bits", async () => {
    expect(await statistics([2n ** 63n - 1n, 2n ** 62n], "sum")).to.eql([1.5 * 2 ** 63]);
  });

  it("keep small terms between large ones that cancel", async () => {
    expect(await statistics([1e100, 0.5, -1e100], "sum")).to.eql([0.5]);
    expect(await statistics([2n ** 60n + 1n, 0.5, -(2 ** 60)], "sum")).to.eql([1.5]);
  });

  it("do not drift over many floats", async () => {
    expect(await statistics(new Array(100_000).fill(0.1), "sum")).to.eql([10_000]);
  });

  it("keep an infinity", async () => {
    expect(await statistics([1.5, Infinity], "sum")).to.eql([Infinity]);
  });
});

describe("moments", () => {
  const accumulators = ["var", "skewness", "kurtosis", "mad"];

  it("do not change when the data moves far from zero", () =>
    holds(
      fc.uniqueArray(fc.integer({ min: 0, max: 99 }), { minLength: 2 }),
      fc.constantFrom(50, 1e3, 1e5, -1e9, 1e13),
      async (eighths, distance) => {
        const near = eighths.map((count) => count / 8);
        const far = near.map((x) => x + distance);
        const expected = await statistics(near, ...accumulators);
        expectClose(await statistics(far, ...accumulators), expected, 1e-9);
      },
    ));

  it("are right for nanosecond times", async () => {
    const times = [1n, 2n, 6n].map((offset) => 1_700_000_000_000_000_000n + offset);
    expect(await statistics(times, "var", "mad")).to.eql([7, 2]);
  });

  it("give no variance for equal values", async () => {
    expect(await statistics([0.1, 0.1, 0.1], "var")).to.eql([0]);
  });
});

describe("fits", () => {
  const records = [0, 1, 2, 3].map((step) => ({ x: 1e9 + step, y: 2e9 + [0, 3, 3, 6][step] }));

  it("are right far from zero", async () => {
    const stage = stats2({ accumulators: ["cov", "r2", "linreg-ols"], fields: ["x", "y"] });
    const [covariance, r2, slope, intercept] = await resultsOf(records, stage);
    expectClose([covariance, r2, slope], [3, 0.9, 1.8], 1e-12);
    expect(intercept).to.be.closeTo(2e8 + 0.3, 1e-6);
  });

  it("predict well far from zero", async () => {
    const stage = stats2({ accumulators: ["linreg-ols"], fields: ["x", "y"], fit: true });
    const predicted = (await collect(records, stage)).map((record) => record.x_y_ols_fit - 2e9);
    expectClose(predicted, [0.3, 2.1, 3.9, 5.7], 1e-6);
  });
});

describe("order statistics", () => {
  const values = fc.array(
    fc.oneof(
      fc.integer({ min: -5, max: 5 }),
      fc.integer({ min: -20, max: 20 }).map((quarters) => quarters / 4),
      fc.bigInt({ min: 2n ** 60n, max: 2n ** 60n + 300n }),
    ),
    { minLength: 1, maxLength: 60, size: "max" },
  );

  it("agree with a plain sort, also past 2^53", () =>
    holds(values, fc.integer({ min: 0, max: 99 }), async (unsorted, percent) => {
      const sorted = unsorted.toSorted((a, b) => (a < b ? -1 : Number(a > b)));
      const expected = sorted[Math.floor((percent * sorted.length) / 100)];
      expect(await statistics(unsorted, `p${percent}`)).to.eql([expected]);
    }));

  it("rank a value above those that are less", () =>
    holds(values, async (xs) => {
      const records = xs.map((x) => ({ x }));
      const ranks = (await collect(records, rank({ fields: ["x"] }))).map(({ x_rank }) => x_rank);
      expect(ranks).to.eql(xs.map((x) => 1 + xs.filter((other) => other < x).length));
    }));

  it("give values back as they were spelled", async () => {
    const stage = stats1({ accumulators: ["p0", "p50", "p100"], fields: ["x"] });
    expect(await linesAfter(["x=0x10", "x=1.500", "x=2"], stage)).to.eql([
      "x_p0=1.500,x_p50=2,x_p100=0x10",
    ]);
  });
});
