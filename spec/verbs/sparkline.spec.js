import { expect } from "chai";
import { sparkline } from "millrace";
import { linesAfter } from "../support/lines.js";
import { collect } from "../support/streams.js";

describe("sparkline", () => {
  it("draws each field, with its count and range", async () => {
    expect(
      await linesAfter(
        ["x=0,y=3", "x=70,y=3", "x=", "x=30"],
        sparkline({ fields: ["x", "y", "z"] }),
      ),
    ).to.eql([
      "field=x,n=3,lo=0,hi=70,sparkline=▁█▄",
      "field=y,n=2,lo=3,hi=3,sparkline=▁▁",
      "field=z,n=0,lo=,hi=,sparkline=",
    ]);
  });

  it("takes its range from the finite values", async () => {
    const records = [0, 3, Infinity, -Infinity, 7].map((x) => ({ x }));
    expect(await collect(records, sparkline({ fields: ["x"] }))).to.eql([
      { field: "x", n: 5, lo: 0, hi: 7, sparkline: "▁▄█▁█" },
    ]);
  });
});
