import { expect } from "chai";
import { rank } from "millrace";
import { linesAfter } from "../support/lines.js";

describe("rank", () => {
  it("ranks within groups, with text after numbers", async () => {
    expect(
      await linesAfter(
        ["g=a,x=z", "g=a,x=10", "g=b,x=50", "g=a,x=9", "g=a", "g=a,x=9.0"],
        rank({ fields: ["x"], groupBy: ["g"], onWarning() {} }),
      ),
    ).to.eql([
      "g=a,x=z,x_rank=4",
      "g=a,x=10,x_rank=3",
      "g=b,x=50,x_rank=1",
      "g=a,x=9,x_rank=1",
      "g=a",
      "g=a,x=9.0,x_rank=1",
    ]);
  });

  it("ranks sorted records as they come", async () => {
    expect(
      await linesAfter(["x=9", "x=5", "x=5", "x=1"], rank({ fields: ["x"], sorted: true })),
    ).to.eql(["x=9,x_rank=1", "x=5,x_rank=2", "x=5,x_rank=2", "x=1,x_rank=4"]);
  });
});
