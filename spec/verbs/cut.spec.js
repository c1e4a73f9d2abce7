import { expect } from "chai";
import { chain, cut } from "millrace";
import { collect } from "../support/streams.js";

describe("cut", () => {
  const records = [{ a: 1, "b,c": 2, d: 3 }];
  const entriesAfter = async (stage) => Object.entries((await collect(records, stage))[0]);

  it("keeps fields in the record's order", async () => {
    expect(await entriesAfter(cut({ fields: ["d", "b,c"] }))).to.eql([
      ["b,c", 2],
      ["d", 3],
    ]);
  });

  it("keeps fields in the order given", async () => {
    expect(await entriesAfter(cut({ fields: ["d", "a"], ordered: true }))).to.eql([
      ["d", 3],
      ["a", 1],
    ]);
  });

  it("drops the fields that match a regex", async () => {
    expect(await entriesAfter(cut({ regex: [/^A/i, "c$"], exclude: true }))).to.eql([["d", 3]]);
  });

  it("takes -r before or after -f", async () => {
    expect(await entriesAfter(chain(`cut -r -f '"^A"i'`))).to.eql([["a", 1]]);
    expect(await entriesAfter(chain("cut -f ^d -r"))).to.eql([["d", 3]]);
  });

  it("needs either fields or regexes", () => {
    expect(() => cut({})).to.throw("fields (-f) or regex is required");
    expect(() => cut({ fields: ["a"], regex: ["a"] })).to.throw("exclude each other");
  });
});
