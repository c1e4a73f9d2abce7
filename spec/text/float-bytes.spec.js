import { expect } from "chai";
import { shortestDecimal } from "../../build/values/decimal.js";
import { MAX_FLOAT_BYTES, writeFloat } from "../../build/text/float-bytes.js";
import { createRandom } from "../../build/values/random.js";

const COUNT = 100_000 * Number(process.env.FUZZ_FACTOR ?? 1);

describe("floats written as bytes", () => {
  const random = createRandom(1);
  const upTo = (limit) => Math.floor(random() * limit);
  const anySize = () => 10 ** (upTo(23) - 6);
  const nudged = (double) => double * (1 + (upTo(9) - 4) * Number.EPSILON);
  const KINDS = {
    "any digits": () => (random() - 0.5 + random() * 2 ** -30) * anySize(),
    "few digits": () => upTo(10 ** upTo(16)) / 10 ** upTo(12),
    "a sum of short decimals": () => upTo(1e4) / 100 + upTo(1e4) / 1000,
    "few bits": () => upTo(2 ** upTo(53)) / 2 ** upTo(30),
    "nearly a round number": () => nudged((1 + upTo(99)) * anySize()),
    "nearly a power of two": () => nudged(2 ** (upTo(70) - 16)),
  };

  for (const [kind, next] of Object.entries(KINDS)) {
    it(`have the text of the general path: ${kind}`, () => {
      const bytes = Buffer.alloc(MAX_FLOAT_BYTES);
      const wrong = [];
      let written = 0;
      for (let count = 0; count < COUNT; count++) {
        const double = next();
        const end = writeFloat(bytes, 0, double);
        if (end < 0) continue;
        written++;
        if (bytes.toString("latin1", 0, end) !== shortestDecimal(double)) wrong.push(double);
      }
      expect(wrong).to.eql([]);
      expect(written).to.be.above(COUNT / 10);
    });
  }
});
