import { expect } from "chai";
import { skipTrivialRecords } from "millrace";
import { collect } from "../support/streams.js";

describe("skipTrivialRecords", () => {
  it("drops records without a value", async () => {
    expect(await collect([{}, { a: "", b: "" }, { a: "", b: 0 }], skipTrivialRecords())).to.eql([
      { a: "", b: 0 },
    ]);
  });
});
