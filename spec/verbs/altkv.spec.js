import { expect } from "chai";
import { altkv } from "millrace";
import { linesAfter } from "../support/lines.js";

describe("altkv", () => {
  it("pairs values up, and numbers an odd one out", async () => {
    expect(await linesAfter(["1=a,2=b,3=c,4=d,5=e"], altkv())).to.eql(["a=b,c=d,3=e"]);
  });
});
