import { expect } from "chai";
import { check } from "millrace";
import { collect } from "../support/streams.js";

describe("check", () => {
  it("passes nothing on, and warns once of an empty name", async () => {
    const warnings = [];
    const stage = check({ onWarning: (warning) => warnings.push(warning.message) });
    expect(await collect([{ a: 1 }, { a: 1, "": 2 }, { a: 3, "": 4 }], stage)).to.eql([]);
    expect(warnings).to.eql(["check: field 2 of record 2 has an empty name"]);
  });
});
