import { expect } from "chai";
import { unspace } from "millrace";
import { linesAfter } from "../support/lines.js";

describe("unspace", () => {
  it("changes names and values", async () => {
    expect(await linesAfter(["a b=c d e"], unspace())).to.eql(["a_b=c_d_e"]);
  });

  it("changes only names", async () => {
    expect(await linesAfter(["a b=c d"], unspace({ only: "keys", replacement: "$&" }))).to.eql([
      "a$&b=c d",
    ]);
  });

  it("changes only values", async () => {
    expect(await linesAfter(["a b=c d"], unspace({ only: "values" }))).to.eql(["a b=c_d"]);
  });
});
