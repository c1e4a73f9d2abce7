import { expect } from "chai";
import { count } from "millrace";
import { collect } from "../support/streams.js";

describe("count", () => {
  const records = [{ k: "b" }, { k: "a" }, { other: 1 }, { k: "b" }, { k: "" }];

  it("counts all records, also when there are none", async () => {
    expect(await collect(records, count())).to.eql([{ count: 5 }]);
    expect(await collect([], count({ output: "n" }))).to.eql([{ n: 0 }]);
  });

  it("counts each group, in first-seen order", async () => {
    expect(await collect(records, count({ groupBy: ["k"] }))).to.eql([
      { k: "b", count: 2 },
      { k: "a", count: 1 },
      { k: "", count: 1 },
    ]);
  });

  it("counts the groups", async () => {
    const stage = count({ groupBy: ["k"], countGroups: true, output: "n" });
    expect(await collect(records, stage)).to.eql([{ n: 3 }]);
  });
});
