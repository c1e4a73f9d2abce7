import { expect } from "chai";
import { countSimilar } from "millrace";
import { collect } from "../support/streams.js";

describe("countSimilar", () => {
  it("gives the records group by group, each with its group's size", async () => {
    const records = [{ k: "b", id: 1 }, { k: "a", id: 2 }, { id: 3 }, { k: "b", id: 4 }];
    expect(await collect(records, countSimilar({ groupBy: ["k"], output: "n" }))).to.eql([
      { k: "b", id: 1, n: 2 },
      { k: "b", id: 4, n: 2 },
      { k: "a", id: 2, n: 1 },
    ]);
  });

  it("gives the same when the records do not fit in memory", async () => {
    const records = Array.from({ length: 3000 }, (_, id) => ({ k: id % 7, id }));
    const expected = records
      .toSorted((a, b) => a.k - b.k)
      .map((record) => ({ ...record, count: record.k < 4 ? 429 : 428 }));
    expect(await collect(records, countSimilar({ groupBy: ["k"], memoryLimit: "64K" }))).to.eql(
      expected,
    );
  });
});
