import { expect } from "chai";
import { nothing } from "millrace";
import { linesAfter } from "../support/lines.js";

describe("nothing", () => {
  it("drops every record", async () => {
    expect(await linesAfter(["a=1"], nothing())).to.eql([]);
  });
});
