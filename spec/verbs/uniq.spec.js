import { once } from "node:events";
import { expect } from "chai";
import { chain, readJsonl, uniq } from "millrace";
import { collect } from "../support/streams.js";

describe("uniq", () => {
  const records = [
    { a: 1, b: 2 },
    { a: 1, b: 3 },
    { a: 1, b: 2 },
  ];
  const entriesAfter = async (stage) => (await collect(records, stage)).map(Object.entries);

  it("gives the named fields, in the order named", async () => {
    expect(await entriesAfter(uniq({ fields: ["b", "a"] }))).to.eql([
      [
        ["b", 2],
        ["a", 1],
      ],
      [
        ["b", 3],
        ["a", 1],
      ],
    ]);
  });

  it("leaves out fields", async () => {
    expect(await collect(records, uniq({ exceptFields: ["b"] }))).to.eql([{ a: 1 }]);
  });

  it("puts the count after named fields, and before whole records", async () => {
    expect(await entriesAfter(uniq({ fields: ["a"], withCounts: true }))).to.eql([
      [
        ["a", 1],
        ["count", 3],
      ],
    ]);
    const [first] = await entriesAfter(uniq({ all: true, withCounts: true, output: "n" }));
    expect(first).to.eql([
      ["n", 2],
      ["a", 1],
      ["b", 2],
    ]);
  });

  it("counts the distinct ones", async () => {
    expect(await collect(records, uniq({ all: true, countGroups: true }))).to.eql([{ count: 2 }]);
    expect(await collect(records, chain("uniq -a -n -o n"))).to.eql([{ n: 2 }]);
    expect(await collect(records, chain("uniq -g a -n -o n"))).to.eql([{ count: 1 }]);
  });

  it("tells records apart by names, borders between values, and types", async () => {
    const lines = [
      '{"a":"x","b":"yz"}',
      '{"a":"xy","b":"z"}',
      '{"a":"x","c":"yz"}',
      '{"a":1}',
      '{"a":"1"}',
      '{"a":[1]}',
      '{"a":null}',
      '{"a":""}',
    ];
    const input = [...lines, ...lines].join("\n");
    expect(await collect(input, readJsonl(), uniq({ all: true }))).to.eql(
      lines.map((line) => JSON.parse(line)),
    );
  });

  it("passes a new record on before the input ends", async () => {
    const stage = uniq({ all: true });
    stage.write({ a: 1 });
    expect(await once(stage, "data")).to.eql([{ a: 1 }]);
    stage.destroy();
  });
});
