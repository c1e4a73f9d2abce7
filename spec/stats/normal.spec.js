import { expect } from "chai";
import fc from "fast-check";
import { erf, erfc, normalCdf, normalQuantile } from "../../build/stats/normal.js";
import { holds } from "../support/properties.js";

describe("the normal distribution", () => {
  it("agrees with Python's math module to 14 digits", () => {
    const rows = [
      [1e-9, 1.1283791670955127e-9, 0.9999999988716208],
      [-0.5, -0.5204998778130465, 1.5204998778130465],
      [0.999, 0.8422852702064969, 0.15771472979350307],
      [1, 0.8427007929497149, 0.15729920705028513],
      [-2.5, -0.999593047982555, 1.999593047982555],
      [6, 1.0, 2.1519736712498916e-17],
      [25, 1.0, 8.300172571196522e-274],
    ];
    for (const [x, expected, complement] of rows) {
      expect(erf(x) / expected).to.be.closeTo(1, 1e-14);
      expect(erfc(x) / complement).to.be.closeTo(1, 1e-14);
    }
  });

  it("has limits at the infinities", () => {
    expect([erf(-Infinity), erfc(Infinity), normalCdf(Infinity)]).to.eql([-1, 0, 1]);
    expect(erf(NaN)).to.eql(NaN);
  });

  it("has an inverse that holds far into the tail", () =>
    holds(fc.integer({ min: -3700, max: 300 }), (hundredths) => {
      const x = hundredths / 100;
      expect(normalQuantile(normalCdf(x))).to.be.closeTo(x, 1e-12);
    }));
});
