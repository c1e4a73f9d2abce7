import { expect } from "chai";
import { head, seqgen } from "millrace";
import { linesAfter } from "../support/lines.js";
import { collect } from "../support/streams.js";

describe("head", () => {
  it("passes on the first of each group", async () => {
    expect(
      await linesAfter(
        ["g=a,i=1", "g=b,i=2", "g=a,i=3", "i=4", "g=a,i=5"],
        head({ count: 1, groupBy: ["g"] }),
      ),
    ).to.eql(["g=a,i=1", "g=b,i=2"]);
  });

  it("passes on all but the last", async () => {
    expect(
      await linesAfter(["g=a,i=1", "g=b,i=2", "g=a,i=3", "i=4", "g=a,i=5"], head({ count: -3 })),
    ).to.eql(["g=a,i=1", "g=b,i=2"]);
  });

  it("ends an endless source", async () => {
    expect(await collect(seqgen({ stop: Infinity }), head({ count: 2 }))).to.eql([
      { i: 1 },
      { i: 2 },
    ]);
  });
});
