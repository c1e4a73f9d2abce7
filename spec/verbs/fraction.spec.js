import { expect } from "chai";
import { fraction } from "millrace";
import { linesAfter } from "../support/lines.js";

describe("fraction", () => {
  it("adds shares within groups, and keeps the order and every record", async () => {
    expect(
      await linesAfter(
        ["g=a,x=1", "g=b,x=5", "x=9", "g=a,x=", "g=a,x=0", "g=a,x=3"],
        fraction({ fields: ["x"], groupBy: ["g"] }),
      ),
    ).to.eql([
      "g=a,x=1,x_fraction=0.25",
      "g=b,x=5,x_fraction=1",
      "x=9",
      "g=a,x=,x_fraction=",
      "g=a,x=0,x_fraction=0",
      "g=a,x=3,x_fraction=0.75",
    ]);
  });

  it("adds cumulative percentages", async () => {
    expect(
      await linesAfter(
        ["x=1", "x=3"],
        fraction({ fields: ["x"], percent: true, cumulative: true }),
      ),
    ).to.eql(["x=1,x_cumulative_percent=25", "x=3,x_cumulative_percent=100"]);
  });

  it("gives an error value when the sum is zero", async () => {
    expect(await linesAfter(["x=0"], fraction({ fields: ["x"] }))).to.eql([
      "x=0,x_fraction=(error)",
    ]);
  });
});
