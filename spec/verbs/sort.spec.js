import { expect } from "chai";
import { chain, sort } from "millrace";
import { linesAfter } from "../support/lines.js";

describe("sort", () => {
  it("is stable, and puts records without the field last", async () => {
    expect(
      await linesAfter(
        ["i=0", "g=a,i=1", "g=b,i=2", "g=a,i=3"],
        sort({ by: [{ field: "g", descending: true }] }),
      ),
    ).to.eql(["g=b,i=2", "g=a,i=1", "g=a,i=3", "i=0"]);
  });

  it("puts numbers before the empty value, and that before text", async () => {
    expect(
      await linesAfter(
        ["x=b", "x=", "x=10", "x=a", "x=0x2"],
        sort({ by: [{ field: "x", as: "number" }] }),
      ),
    ).to.eql(["x=0x2", "x=10", "x=", "x=a", "x=b"]);
  });

  it("sorts by several fields, and can put them first", async () => {
    expect(
      await linesAfter(
        ["n=a10,c=B", "n=a2,c=b", "n=a1,c=a"],
        sort({
          by: [
            { field: "c", as: "caseless" },
            { field: "n", as: "natural" },
          ],
          moveToFront: true,
        }),
      ),
    ).to.eql(["c=a,n=a1", "c=b,n=a2", "c=B,n=a10"]);
  });

  it("takes a flag in two words", async () => {
    expect(await linesAfter(["x=9", "x=10"], chain("sort -n -r x"))).to.eql(["x=10", "x=9"]);
  });
});
