import { expect } from "chai";
import { MillraceError, put } from "millrace";
import { collect } from "../../support/streams.js";

async function valueOf(expression) {
  const [record] = await collect([{}], put(`$result = ${expression}`));
  return record.result;
}

describe("the functions of statistics", () => {
  it("give an error for what is no collection, and for text among numbers", async () => {
    for (const expression of ["count(3)", 'sum([1, "x"])', "median(1)", "percentiles([1], 50)"]) {
      expect(await valueOf(expression), expression).to.be.instanceOf(MillraceError);
    }
  });

  it("give absent for absent", async () => {
    expect(await valueOf("typeof(mean(@nothing))")).to.equal("absent");
  });

  it("give empty for too few values", async () => {
    expect(await valueOf("[mean([]), variance([1]), mode({}), median([])]")).to.eql([
      "",
      "",
      "",
      "",
    ]);
  });

  it("keep sums of powers exact", async () => {
    expect(await valueOf("sum2([3000000001, 1])")).to.equal(9000000006000000002n);
  });

  it("take values in the order they have, when told that they are sorted", async () => {
    expect(await valueOf('percentiles([9, 1, 5], [0, 100], {"ais": true, "oa": true})')).to.eql([
      9, 5,
    ]);
  });

  it("hold percentiles within the values", async () => {
    expect(await valueOf('percentiles([1, 2], [-5, 250], {"il": true, "oa": true})')).to.eql([
      1, 2,
    ]);
  });

  it("name an option that is not a boolean", async () => {
    expect((await valueOf('median([1], {"il": 1})')).message).to.include("option il of median");
  });
});
