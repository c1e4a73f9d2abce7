import { expect } from "chai";
import { changeCase } from "millrace";
import { collect } from "../support/streams.js";

describe("changeCase", () => {
  const after = async (options) =>
    (await collect([{ "full NAME": "åsa  LIND", n: 1 }], changeCase(options)))[0];

  it("changes names and values", async () => {
    expect(await after({ to: "upper" })).to.eql({ "FULL NAME": "ÅSA  LIND", N: 1 });
    expect(await after({ to: "lower" })).to.eql({ "full name": "åsa  lind", n: 1 });
    expect(await after({ to: "sentence" })).to.eql({ "Full name": "Åsa  lind", N: 1 });
    expect(await after({ to: "title" })).to.eql({ "Full Name": "Åsa  Lind", N: 1 });
  });

  it("changes only names, only values or only some fields", async () => {
    expect(await after({ to: "upper", only: "keys" })).to.eql({ "FULL NAME": "åsa  LIND", N: 1 });
    expect(await after({ to: "upper", only: "values" })).to.eql({ "full NAME": "ÅSA  LIND", n: 1 });
    expect(await after({ to: "upper", fields: ["n"] })).to.eql({ "full NAME": "åsa  LIND", N: 1 });
  });

  it("needs a case", () => {
    expect(() => changeCase({})).to.throw("to (-u, -l, -s, -t) is required");
  });
});
