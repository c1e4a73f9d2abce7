import { expect } from "chai";
import { fillDown } from "millrace";
import { linesAfter } from "../support/lines.js";

describe("fillDown", () => {
  it("fills empty and absent fields", async () => {
    expect(await linesAfter(["a=,b=0", "a=1.50", "a=", "b=2"], fillDown({ fields: ["a"] }))).to.eql(
      ["a=,b=0", "a=1.50", "a=1.50", "b=2,a=1.50"],
    );
  });

  it("can leave empty values alone", async () => {
    expect(
      await linesAfter(["a=1", "a=", "b=2"], fillDown({ fields: ["a"], onlyIfAbsent: true })),
    ).to.eql(["a=1", "a=", "b=2,a="]);
  });

  it("fills all the fields that a record has", async () => {
    expect(await linesAfter(["a=1,b=2", "b="], fillDown({ all: true }))).to.eql(["a=1,b=2", "b=2"]);
  });
});
