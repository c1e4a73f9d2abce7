import { expect } from "chai";
import { histogram } from "millrace";
import { linesAfter } from "../support/lines.js";
import { collect } from "../support/streams.js";

describe("histogram", () => {
  const lines = ["x=0,y=8", "x=1.9", "x=2", "x=4,y=", "x=-8"];

  it("counts the values in range, the highest in the last bin", async () => {
    expect(
      await linesAfter(lines, histogram({ fields: ["x", "y"], low: 0, high: 4, bins: 2 })),
    ).to.eql(["bin_lo=0,bin_hi=2,x_count=2,y_count=0", "bin_lo=2,bin_hi=4,x_count=2,y_count=0"]);
  });

  it("takes the range from all the fields", async () => {
    expect(
      await linesAfter(lines, histogram({ fields: ["x", "y"], auto: true, bins: 2, prefix: "p_" })),
    ).to.eql([
      "p_bin_lo=-8,p_bin_hi=0,p_x_count=1,p_y_count=0",
      "p_bin_lo=0,p_bin_hi=8,p_x_count=4,p_y_count=1",
    ]);
  });

  it("counts values that are all the same", async () => {
    expect(
      await linesAfter(["x=3", "x=3"], histogram({ fields: ["x"], auto: true, bins: 1 })),
    ).to.eql(["bin_lo=3,bin_hi=3,x_count=2"]);
  });

  it("draws the counts", async () => {
    expect(
      await linesAfter(
        lines,
        histogram({ fields: ["x"], low: 0, high: 6, bins: 3, sparkline: true }),
      ),
    ).to.eql(["field=x,lo=0,hi=6,sparkline=█▁▁"]);
  });

  it("needs a range", () => {
    expect(() => histogram({ fields: ["x"] })).to.throw("or auto (--auto)");
  });

  it("takes its range from the finite values", async () => {
    const records = [0, NaN, 1, Infinity, -Infinity, 4].map((x) => ({ x }));
    expect(await collect(records, histogram({ fields: ["x"], auto: true, bins: 2 }))).to.eql([
      { bin_lo: 0, bin_hi: 2, x_count: 2 },
      { bin_lo: 2, bin_hi: 4, x_count: 1 },
    ]);
  });
});
