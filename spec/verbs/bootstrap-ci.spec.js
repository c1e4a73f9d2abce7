import { expect } from "chai";
import { bootstrapCi } from "millrace";
import { linesAfter } from "../support/lines.js";
import { collect } from "../support/streams.js";

describe("bootstrap-ci", () => {
  const fields = ["x"];
  const records = Array.from({ length: 100 }, (_, x) => ({ x }));

  it("gives the interval that theory gives for a mean", async () => {
    const standardError = Math.sqrt((100 ** 2 - 1) / 12 / 100);
    for (const [confidence, errors] of [
      [0.95, 1.96],
      [0.5, 0.674],
    ]) {
      const [result] = await collect(
        records,
        bootstrapCi({ fields, confidence, resamples: 4000, seed: 1 }),
      );
      expect(result.x_mean).to.equal(49.5);
      expect(result.x_mean_lo).to.be.closeTo(49.5 - errors * standardError, 0.4);
      expect(result.x_mean_hi).to.be.closeTo(49.5 + errors * standardError, 0.4);
    }
  });

  it("repeats under a seed, and differs under another", async () => {
    const resultFor = (seed) => collect(records, bootstrapCi({ fields, resamples: 50, seed }));
    expect(await resultFor(7)).to.eql(await resultFor(7));
    expect(await resultFor(7)).not.to.eql(await resultFor(8));
  });

  it("draws from each group alone", async () => {
    const stage = bootstrapCi({ accumulators: ["median"], fields, groupBy: ["g"] });
    expect(await linesAfter(["g=a,x=1", "g=b,x=9", "g=a,x=", "g=a,x=1"], stage)).to.eql([
      "g=a,x_median=1,x_median_lo=1,x_median_hi=1",
      "g=b,x_median=9,x_median_lo=9,x_median_hi=9",
    ]);
  });

  it("needs a confidence between 0 and 1", () => {
    expect(() => bootstrapCi({ fields, confidence: 95 })).to.throw("between 0 and 1");
  });

  it("counts empty values for null_count", async () => {
    const halfEmpty = records.map(({ x }) => ({ x: x % 2 === 0 ? "" : x }));
    const [result] = await collect(
      halfEmpty,
      bootstrapCi({ accumulators: ["null_count", "mean"], fields, seed: 1 }),
    );
    expect(result).to.include({ x_null_count: 50, x_mean: 50 });
    expect(result.x_null_count_lo).to.be.closeTo(40, 2);
    expect(result.x_null_count_hi).to.be.closeTo(60, 2);
  });
});
