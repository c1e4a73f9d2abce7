import { expect } from "chai";
import { template } from "millrace";
import { linesAfter } from "../support/lines.js";
import { collect, failureOf, fixture } from "../support/streams.js";

describe("template", () => {
  it("orders, adds and drops", async () => {
    expect(
      await linesAfter(["c=3,a=1,f=6"], template({ fields: ["a", "b", "c"], fillWith: "-" })),
    ).to.eql(["a=1,b=-,c=3"]);
  });

  it("takes the names from a header", async () => {
    expect(await linesAfter(["rate=2,z=1"], template({ file: fixture("orders.csv") }))).to.eql([
      "id=,customer=,color=,shape=,quantity=,rate=2,placed=",
    ]);
  });

  it("names a file that is missing", async () => {
    const error = await failureOf(collect([], template({ file: fixture("missing.csv") })));
    expect(error).to.include({ code: "IO_FAILED", file: fixture("missing.csv") });
  });
});
