import { expect } from "chai";
import { bar } from "millrace";
import { linesAfter } from "../support/lines.js";
import { collect } from "../support/streams.js";

describe("bar", () => {
  it("draws numbers, marks the ends of the range, and leaves text", async () => {
    const stage = bar({
      fields: ["x"],
      low: 10,
      high: 50,
      width: 4,
      fill: "+",
      blank: "_",
      outOfRange: "!",
      onWarning() {},
    });
    expect(await linesAfter(["x=35", "x=-3", "x=99", "x=none"], stage)).to.eql([
      "x=++__",
      "x=!___",
      "x=+++!",
      "x=none",
    ]);
  });

  it("takes the range from the values", async () => {
    expect(
      await linesAfter(["x=1", "x=-1.5", "x=2.5"], bar({ fields: ["x"], auto: true, width: 4 })),
    ).to.eql(["x=[-1.5]**..[2.5]", "x=[-1.5]#...[2.5]", "x=[-1.5]***#[2.5]"]);
  });

  it("needs a range", () => {
    expect(() => bar({ fields: ["x"], low: 100 })).to.throw("must differ");
  });

  it("takes its limits from the finite values", async () => {
    const records = [0, NaN, 2, Infinity, 4].map((x) => ({ x }));
    const bars = await collect(records, bar({ fields: ["x"], auto: true, width: 4 }));
    expect(bars.map(({ x }) => x)).to.eql([
      "[0]#...[4]",
      "[0]#...[4]",
      "[0]**..[4]",
      "[0]***#[4]",
      "[0]***#[4]",
    ]);
  });
});
