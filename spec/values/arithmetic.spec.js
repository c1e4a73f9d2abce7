import { expect } from "chai";
import fc from "fast-check";
import * as arithmetic from "../../build/values/arithmetic.js";
import * as bits from "../../build/values/bits.js";
import { int } from "../../build/values/numbers.js";
import * as wrapping from "../../build/values/wrapping.js";
import { holds } from "../support/properties.js";

/** Ints near the sizes at which the way of computing changes. */
const edgyInt = fc
  .tuple(fc.constantFrom(0n, 26n, 31n, 32n, 52n, 53n, 62n, 63n), fc.bigInt(-9n, 9n), fc.boolean())
  .map(([power, offset, isNegative]) => (2n ** power + offset) * (isNegative ? -1n : 1n))
  .map((exact) => BigInt.asIntN(64, exact));

const wrapped = (exact) => BigInt.asIntN(64, exact);
const floorModulo = (a, b) => ((a % b) + b) % b;

describe("arithmetic on ints", () => {
  function agreesWithBigInt(operator, exactly, right = edgyInt) {
    return holds(edgyInt, right, (a, b) => {
      // `eql` tells -0 from 0.
      expect(operator(int(a), int(b))).to.eql(int(exactly(a, b)));
    });
  }

  const divisor = edgyInt.filter((exact) => exact !== 0n);
  const count = fc.bigInt(0n, 70n);

  const table = {
    "+": [arithmetic.add, (a, b) => a + b],
    "-": [arithmetic.subtract, (a, b) => a - b],
    "%": [arithmetic.modulo, floorModulo, divisor],
    "//": [arithmetic.floorDivide, (a, b) => (a - floorModulo(a, b)) / b, divisor],
    ".+": [wrapping.wrappingAdd, (a, b) => wrapped(a + b)],
    ".-": [wrapping.wrappingSubtract, (a, b) => wrapped(a - b)],
    ".*": [wrapping.wrappingMultiply, (a, b) => wrapped(a * b)],
    "./": [wrapping.wrappingDivide, (a, b) => wrapped(a / b), divisor],
    "&": [bits.bitAnd, (a, b) => a & b],
    "|": [bits.bitOr, (a, b) => a | b],
    "^": [bits.bitXor, (a, b) => a ^ b],
    "<<": [bits.shiftLeft, (a, b) => wrapped(a << b), count],
    ">>": [bits.shiftRight, (a, b) => a >> b, count],
    ">>>": [bits.shiftRightUnsigned, (a, b) => wrapped(BigInt.asUintN(64, a) >> b), count],
  };

  for (const [symbol, parts] of Object.entries(table)) {
    it(`is exact for ${symbol}`, () => agreesWithBigInt(...parts));
  }

  it("is exact for * and /, short of overflow", () =>
    holds(edgyInt, divisor, (a, b) => {
      fc.pre((a * b) ** 2n < 2n ** 125n);
      expect(arithmetic.multiply(int(a), int(b))).to.eql(int(a * b));
      expect(arithmetic.divide(int(a * b), int(b))).to.eql(int(a));
    }));
});
