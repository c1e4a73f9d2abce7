import { expect } from "chai";
import { chain, reshape } from "millrace";
import { linesAfter } from "../support/lines.js";

describe("reshape", () => {
  it("makes records long", async () => {
    expect(
      await linesAfter(
        ["id=1,x=1.50,y=2", "id=2"],
        reshape({ fields: ["y", "x"], toLong: { key: "k", value: "v" } }),
      ),
    ).to.eql(["id=1,k=y,v=2", "id=1,k=x,v=1.50", "id=2"]);
  });

  it("chooses fields by regexes that may hold commas", async () => {
    expect(await linesAfter(["id=1,xx=2,y=3"], chain("reshape -r x{1,2} -r y -o k,v"))).to.eql([
      "id=1,k=xx,v=2",
      "id=1,k=y,v=3",
    ]);
  });

  it("makes records wide", async () => {
    expect(
      await linesAfter(
        ["id=1,k=x,v=1", "id=2,k=x,v=2", "z=0", "id=1,k=y,v=3"],
        reshape({ toWide: { key: "k", value: "v" } }),
      ),
    ).to.eql(["z=0", "id=1,x=1,y=3", "id=2,x=2"]);
  });

  it("needs fields to make records of", () => {
    expect(() => reshape({ toLong: { key: "k", value: "v" } })).to.throw(
      "needs fields (-i) or regex (-r)",
    );
  });
});
