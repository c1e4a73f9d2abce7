import { expect } from "chai";
import { chain, tail } from "millrace";
import { linesAfter } from "../support/lines.js";

describe("tail", () => {
  it("takes -n -1 as -n 1, as the Unix command does", async () => {
    expect(await linesAfter(["a=1", "a=2"], chain("tail -n -1"))).to.eql(["a=2"]);
  });

  it("passes on the last of each group", async () => {
    expect(
      await linesAfter(
        ["g=a,i=1", "g=b,i=2", "g=a,i=3", "i=4", "g=a,i=5"],
        tail({ count: 2, groupBy: ["g"] }),
      ),
    ).to.eql(["g=a,i=3", "g=a,i=5", "g=b,i=2"]);
  });

  it("starts from a record", async () => {
    expect(
      await linesAfter(["g=a,i=1", "g=b,i=2", "g=a,i=3", "i=4", "g=a,i=5"], tail({ from: 4 })),
    ).to.eql(["i=4", "g=a,i=5"]);
  });

  it("takes a plus for that on the command line", async () => {
    expect(
      await linesAfter(
        ["g=a,i=1", "g=b,i=2", "g=a,i=3", "i=4", "g=a,i=5"],
        chain("tail -n +3 -g g"),
      ),
    ).to.eql(["g=a,i=5"]);
  });
});
