import { expect } from "chai";
import { chain, seqgen } from "millrace";
import { linesAfter } from "../support/lines.js";
import { failureOf } from "../support/streams.js";

describe("seqgen", () => {
  it("counts down by floats", async () => {
    expect(await seqgen({ field: "x", start: 1, stop: -0.2, step: -0.5 }).toArray()).to.eql([
      { x: 1 },
      { x: 0.5 },
      { x: 0 },
    ]);
  });

  it("is exact up to the last int", async () => {
    const last = 2n ** 63n - 1n;
    expect(await seqgen({ start: last - 1n, stop: last }).toArray()).to.eql([
      { i: last - 1n },
      { i: last },
    ]);
  });

  it("discards the input in a chain", async () => {
    expect(await linesAfter(["a=1"], chain("seqgen --start 4 --stop 4 --step 0"))).to.eql(["i=4"]);
  });

  it("refuses a step of 0 that would never arrive", () => {
    expect(() => seqgen({ step: 0 })).to.throw("can be 0 only if");
  });

  it("fails when a step changes nothing", async () => {
    const error = await failureOf(seqgen({ start: 1e20, stop: 2e20 }).toArray());
    expect(error.message).to.include("too small");
  });

  it("ends where a step leaves the ints", async () => {
    for (const [start, stop, step] of [
      [2n ** 63n - 2n, 2n ** 63n - 1n, 2],
      [1n - 2n ** 63n, -(2n ** 63n), -2],
    ]) {
      expect(await seqgen({ start, stop, step }).toArray()).to.eql([{ i: start }]);
    }
  });
});
