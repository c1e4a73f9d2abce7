import { expect } from "chai";
import { MillraceError, stats2 } from "millrace";
import { linesAfter } from "../../support/lines.js";
import { collect, failureOf } from "../../support/streams.js";

describe("stats2", () => {
  const fields = ["x", "y"];
  const pairs = (...points) => points.map(([x, y]) => ({ x, y }));

  it("gives the least-squares line, covariances and the correlation", async () => {
    const stage = stats2({ accumulators: ["linreg-ols", "r2", "corr", "cov", "covx"], fields });
    expect(await collect(pairs([1, 7], [2, 5], [9, ""], [3, 3]), stage)).to.eql([
      {
        x_y_ols_m: -2,
        x_y_ols_b: 9,
        x_y_ols_n: 3,
        x_y_r2: 1,
        x_y_corr: -1,
        x_y_cov: -2,
        x_x_covx: 1,
        x_y_covx: -2,
        y_x_covx: -2,
        y_y_covx: 4,
      },
    ]);
  });

  it("finds the principal axes", async () => {
    const stage = stats2({ accumulators: ["linreg-pca"], fields, verbose: true });
    const [result] = await collect(pairs([6, 9], [-6, -7], [-4, 4], [4, -2]), stage);
    const expected = {
      m: 4 / 3,
      b: 1,
      n: 4,
      quality: 0.75,
      eival1: 200 / 3,
      eival2: 50 / 3,
      eivec11: 0.6,
      eivec12: 0.8,
      eivec21: 0.8,
      eivec22: -0.6,
    };
    for (const [name, value] of Object.entries(expected)) {
      expect(result[`x_y_pca_${name}`], name).to.be.closeTo(value, 1e-12);
    }
  });

  it("finds the logistic curve of greatest likelihood", async () => {
    const records = [0, 0, 0, 1, 0, 1, 1, 1].map((y, index) => ({ x: index < 4 ? 10 : 12, y }));
    const [result] = await collect(records, stats2({ accumulators: ["logireg"], fields }));
    expect(result.x_y_logistic_m).to.be.closeTo(Math.log(3), 1e-9);
    expect(result.x_y_logistic_b).to.be.closeTo(-11 * Math.log(3), 1e-9);
    const fitted = await collect(records, stats2({ accumulators: ["logireg"], fields, fit: true }));
    expect(fitted[0].x_y_logistic_fit).to.be.closeTo(0.25, 1e-9);
  });

  it("gives an error value when x parts the outcomes completely", async () => {
    const [result] = await collect(
      pairs([1, 0], [2, 0], [3, 1], [4, 1]),
      stats2({ accumulators: ["logireg"], fields }),
    );
    expect(result.x_y_logistic_m).to.be.instanceOf(MillraceError);
  });

  it("adds predictions, group by group", async () => {
    const stage = stats2({ accumulators: ["linreg-ols"], fields, groupBy: ["g"], fit: true });
    expect(
      await linesAfter(["g=a,x=0,y=1", "g=b,x=1,y=1", "g=a,x=2,y=5", "g=a,x=3,y="], stage),
    ).to.eql([
      "g=a,x=0,y=1,x_y_ols_fit=1",
      "g=a,x=2,y=5,x_y_ols_fit=5",
      "g=a,x=3,y=,x_y_ols_fit=7",
      "g=b,x=1,y=1,x_y_ols_fit=",
    ]);
  });

  it("adds the statistics so far to each record", async () => {
    const stage = stats2({ accumulators: ["cov"], fields, running: true });
    expect(await linesAfter(["x=1,y=1", "z=0", "x=3,y=5"], stage)).to.eql([
      "x=1,y=1,x_y_cov=",
      "z=0",
      "x=3,y=5,x_y_cov=4",
    ]);
  });

  it("names the line and the field of text", async () => {
    const error = await failureOf(
      linesAfter(
        ["x=1,y=1", "x=2,y=n/a"],
        stats2({ accumulators: ["cov"], fields, onWarning() {} }),
      ),
    );
    expect(error).to.include({ code: "BAD_VALUE", line: 2, field: "y", text: "n/a" });
  });

  it("needs whole pairs", () => {
    expect(() => stats2({ accumulators: ["cov"], fields: ["x"] })).to.throw("pairs of names");
  });
});
