import { expect } from "chai";
import { transpose } from "millrace";
import { linesAfter } from "../support/lines.js";
import { warningsOf } from "../support/warnings.js";

describe("transpose", () => {
  const table = ["k=a,x=1.50,y=2", "k=b,x=3,y=0x4"];

  it("swaps records and fields, and undoes itself", async () => {
    expect(await linesAfter(table, transpose())).to.eql(["k=x,a=1.50,b=3", "k=y,a=2,b=0x4"]);
    expect(await linesAfter(table, transpose(), transpose())).to.eql(table);
  });

  it("takes the names from another field", async () => {
    expect(await linesAfter(table, transpose({ field: "y" }))).to.eql([
      "y=k,2=a,0x4=b",
      "y=x,2=1.50,0x4=3",
    ]);
  });

  it("loses no value where names repeat or are missing", async () => {
    expect(await linesAfter(["k=a,x=1", "k=a,y=2", "k=k,x=3", "x=4"], transpose())).to.eql([
      "k=x,a=1,a_2=,k_2=3,4=4",
      "k=y,a=,a_2=2,k_2=,4=",
    ]);
  });

  it("says why a single column gives nothing", async () => {
    const [warning] = await warningsOf("--csv transpose", "k\na\n");
    expect(warning.reason).to.contain("only field");
  });
});
