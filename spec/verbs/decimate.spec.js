import { expect } from "chai";
import { decimate } from "millrace";
import { linesAfter } from "../support/lines.js";

describe("decimate", () => {
  it("keeps the last of each full run", async () => {
    expect(
      await linesAfter(["g=a,i=1", "g=b,i=2", "g=a,i=3", "i=4", "g=a,i=5"], decimate({ count: 2 })),
    ).to.eql(["g=b,i=2", "i=4"]);
  });

  it("keeps the first of each run in a group", async () => {
    expect(
      await linesAfter(
        ["g=a,i=1", "g=b,i=2", "g=a,i=3", "i=4", "g=a,i=5"],
        decimate({ count: 2, keep: "first", groupBy: ["g"] }),
      ),
    ).to.eql(["g=a,i=1", "g=b,i=2", "g=a,i=5"]);
  });

  it("refuses a count of 0", () => {
    expect(() => decimate({ count: 0 })).to.throw("1 or more");
  });
});
