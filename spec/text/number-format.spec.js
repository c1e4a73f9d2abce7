import { expect } from "chai";
import fc from "fast-check";
import { shortestDecimal } from "../../build/values/decimal.js";
import { compileNumberFormat, compileTextFormat } from "../../build/text/number-format.js";
import { holds } from "../support/properties.js";

function formats(...rows) {
  return () => {
    for (const [format, number, text] of rows) {
      expect(compileNumberFormat(format)(number), format).to.equal(text);
    }
  };
}

describe("number formats", () => {
  it(
    "pad and sign",
    formats(
      ["%5d", -12, "  -12"],
      ["%-5d|", 12, "12   |"],
      ["%05d", -12, "-0012"],
      ["%+d", 12, "+12"],
      ["% d", 12, " 12"],
      ["%06.3d", 12, "   012"],
      ["%08.2lf", -1.5, "-0001.50"],
      ["%08.2f", Infinity, "    +Inf"],
    ),
  );

  it(
    "write other radixes",
    formats(
      ["%llx", 255, "ff"],
      ["%#X", 255, "0XFF"],
      ["%#o", 8, "010"],
      ["%08b", 5, "00000101"],
      ["%x", -255, "-ff"],
      ["%x", 2n ** 63n - 1n, "7fffffffffffffff"],
    ),
  );

  it("drop a float's fraction for %d", formats(["%d", -3.9, "-3"], ["%d", -0.5, "0"]));

  it(
    "round exact ties to even, and near ties by the double's true value",
    formats(
      ["%.0f", 0.5, "0"],
      ["%.0f", 2.5, "2"],
      ["%.0f", 3.5, "4"],
      ["%.2f", 0.125, "0.12"],
      ["%.2f", 1.005, "1.00"],
      ["%.1f", 0.45, "0.5"],
      ["%.1e", 125, "1.2e+02"],
    ),
  );

  it(
    "write exponents as Go does",
    formats(
      ["%e", 0, "0.000000e+00"],
      ["%.2E", 1234.5, "1.23E+03"],
      ["%g", 1234567.5, "1.2345675e+06"],
      ["%g", 0.0001, "0.0001"],
      ["%.3g", 999.9, "1e+03"],
      ["%.3g", 0.5, "0.5"],
      ["%.1f", 1e22, "10000000000000000000000.0"],
    ),
  );

  it(
    "group thousands",
    formats(
      ["%_d", -1234567, "-1,234,567"],
      ["%8_d", 1000, "   1,000"],
      ["%'d", 100, "100"],
      ["%.4_f", 12345.6789, "12,345.6789"],
    ),
  );

  it("keep the text around the number", formats(["%% up: %.1f%%", 2.5, "% up: 2.5%"]));

  it("refuse a format without just one known conversion", () => {
    for (const format of ["", "d", "%%", "%d %d", "%q", "%", "%99999d"]) {
      expect(compileNumberFormat(format), format).to.equal(undefined);
    }
  });

  it("pad and cut text by characters", () => {
    expect(compileTextFormat("[%-4.2s]")("😀😀😀")).to.equal("[😀😀  ]");
    expect(compileTextFormat("%d")).to.equal(undefined);
  });

  it("write any double so that it reads back", () =>
    holds(fc.double({ noNaN: true, noDefaultInfinity: true }), (double) => {
      expect(shortestDecimal(double)).to.match(/^-?\d+(\.\d+)?$/);
      expect(Number(shortestDecimal(double))).to.equal(double);
      for (const format of ["%g", "%.17g", "%.16e"]) {
        expect(Number(compileNumberFormat(format)(double))).to.equal(double);
      }
    }));
});
