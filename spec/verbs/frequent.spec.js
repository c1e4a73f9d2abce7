import { expect } from "chai";
import { leastFrequent, mostFrequent } from "millrace";
import { collect } from "../support/streams.js";

const records = [..."cbzzzadd"].map((k) => ({ k }));

describe("mostFrequent", () => {
  it("gives the commonest first", async () => {
    expect(await collect(records, mostFrequent({ fields: ["k"], count: 2, output: "n" }))).to.eql([
      { k: "z", n: 3 },
      { k: "d", n: 2 },
    ]);
  });

  it("gives ten unless told otherwise", async () => {
    const many = Array.from({ length: 30 }, (_, k) => ({ k }));
    expect(await collect(many, mostFrequent({ fields: ["k"] }))).to.have.length(10);
  });
});

describe("leastFrequent", () => {
  it("gives the rarest first, and a few ties as they came", async () => {
    expect(await collect(records, leastFrequent({ fields: ["k"], withCounts: false }))).to.eql(
      [..."cbadz"].map((k) => ({ k })),
    );
  });
});
