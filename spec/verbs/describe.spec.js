import { expect } from "chai";
import { describe as describeFields } from "millrace";
import { collect } from "../support/streams.js";

describe("describe", () => {
  it("describes each field, and lists its values if they are few", async () => {
    const records = [
      { x: 3, s: "b" },
      { x: 1.5, s: "" },
      { x: 2, s: "b" },
    ];
    expect(await collect(records, describeFields({ maxValues: 2 }))).to.eql([
      {
        field_name: "x",
        types: { int: 2, float: 1 },
        count: 3,
        null_count: 0,
        distinct_count: 3,
        min: 1.5,
        max: 3,
      },
      {
        field_name: "s",
        types: { string: 2, empty: 1 },
        count: 3,
        null_count: 1,
        distinct_count: 2,
        min: "",
        max: "b",
        values: ["b", ""],
      },
    ]);
  });
});
