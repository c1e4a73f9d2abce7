import { expect } from "chai";
import fc from "fast-check";
import { fixedDecimal, scientificDecimal } from "../../build/values/decimal.js";
import { fixedDigits, scientificDigits } from "../../build/text/rounded-digits.js";
import { holds } from "../support/properties.js";

const decimal = (digits) =>
  fc
    .tuple(digits, fc.integer({ min: -22, max: 8 }))
    .map(([text, exponent]) => Number(`${text}e${exponent}`));

const sizes = {
  "any double": fc.double({ min: 0, noNaN: true, noDefaultInfinity: true }),
  "short decimals": decimal(fc.nat()),
  "what is at or near a half": decimal(fc.nat().map((digits) => `${digits}5`)),
  "what is at or near a power of ten": decimal(
    fc.stringMatching(/^(?:9{1,17}[459]|10{0,16}[01])$/),
  ),
};

describe("digits by arithmetic", () => {
  for (const [title, size] of Object.entries(sizes)) {
    it(`are the exact ones for ${title}`, () =>
      holds(size, async (double) => {
        for (let places = 0; places <= 18; places++) {
          expect(fixedDigits(double, places)).to.equal(fixedDecimal(double, places));
          expect(scientificDigits(double, places)).to.equal(scientificDecimal(double, places));
        }
      }));
  }
});
