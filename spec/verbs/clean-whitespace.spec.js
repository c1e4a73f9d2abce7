import { expect } from "chai";
import { cleanWhitespace } from "millrace";
import { collect } from "../support/streams.js";

describe("cleanWhitespace", () => {
  const after = async (options) =>
    (await collect([{ " a  b": "\tx \n y ", n: " 12" }], cleanWhitespace(options)))[0];

  it("cleans names and values, and finds the numbers that spaces hid", async () => {
    expect(await after()).to.eql({ "a b": "x y", n: 12 });
  });

  it("cleans only names, or only values", async () => {
    expect(await after({ only: "keys" })).to.eql({ "a b": "\tx \n y ", n: " 12" });
    expect(await after({ only: "values" })).to.eql({ " a  b": "x y", n: 12 });
  });

  it("finds no numbers without inference", async () => {
    expect(await after({ infer: false })).to.eql({ "a b": "x y", n: "12" });
  });
});
