import { expect } from "chai";
import { cat, readFiles } from "millrace";
import { linesAfter } from "../support/lines.js";
import { collect, fixture } from "../support/streams.js";

describe("cat", () => {
  it("counts in groups, and the records without a group together", async () => {
    expect(
      await linesAfter(["g=a", "h=1", "g=a", "h=2"], cat({ counter: "n", groupBy: ["g"] })),
    ).to.eql(["n=1,g=a", "n=1,h=1", "n=2,g=a", "n=2,h=2"]);
  });

  it("names the file", async () => {
    const [first] = await collect(
      readFiles(fixture("orders.csv")),
      cat({ filename: true, filenum: true }),
    );
    expect(first).to.include({ filename: fixture("orders.csv"), filenum: 1, id: 1 });
  });

  it("counts in a field where it stands, if the record has it", async () => {
    expect(await linesAfter(["a=x,n=9", "a=y"], cat({ counter: "n" }))).to.eql([
      "a=x,n=1",
      "n=2,a=y",
    ]);
  });
});
