import { expect } from "chai";
import { unflattenEntries } from "../../build/values/flatten.js";
import { jsonText } from "../../build/text/json-text.js";

const unflatten = (flat) =>
  JSON.parse(jsonText(unflattenEntries(Object.entries(flat), "."), { multiline: false }));

describe("unflattening", () => {
  it("makes arrays only of the keys 1, 2, 3 in order", () => {
    expect(unflatten({ "a.1": 4, "a.2.x": 5, "b.1": 6, "b.3": 7 })).to.eql({
      a: [4, { x: 5 }],
      b: { 1: 6, 3: 7 },
    });
  });

  it("restores empty collections", () => {
    expect(unflatten({ a: "{}", "b.c": "[]" })).to.eql({ a: {}, b: { c: [] } });
  });

  it("leaves names with an empty part", () => {
    const flat = { "No.": 1, ".x": 2, "a..b": 3 };
    expect(unflatten(flat)).to.eql(flat);
  });

  it("loses no value when one name starts another, in either order", () => {
    expect(unflatten({ a: 1, "a.b": 2 })).to.eql({ a: 1, "a.b": 2 });
    expect(unflatten({ "a.b": 2, a: 1 })).to.eql({ a: 1, "a.b": 2 });
    expect(unflatten({ "a.b.c": 1, "a.b": 2 })).to.eql({ "a.b.c": 1, a: { b: 2 } });
    expect(unflatten({ a: new Map([["b", 1]]), "a.b": 2, "a.c": 3 })).to.eql({
      a: { b: 1, c: 3 },
      "a.b": 2,
    });
  });
});
