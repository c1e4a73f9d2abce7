import { expect } from "chai";
import { put } from "millrace";
import { collect } from "../../support/streams.js";
import { errorOf, itGives, itStops } from "./calls.js";

describe("the higher-order functions", () => {
  itGives("handle empty collections", [
    ["[any([], func(e) { return true }), every([], func(e) { return false })]", [false, true]],
    ["reduce([], func(a, e) { return 1 })", []],
    ["fold([], func(a, e) { return 1 }, 7)", 7],
  ]);

  itGives("take keys and values from maps", [
    [
      'fold({"a": 1, "b": 2}, func(ak, av, k, v) { return {ak . k: av + v} }, {"": 10})',
      { ab: 13 },
    ],
    ['apply({"a": 1}, func(k, v) { return {"x": [k, v]} })', { x: ["a", 1] }],
  ]);

  itGives("keep a map of one entry whole when it is an element", [
    ['apply([1], func(e) { return {"a": e} })', [{ a: 1 }]],
  ]);

  itGives("give an error value for a scalar", [
    ["select(1, func(e) { return true })", errorOf("select cannot use int")],
  ]);

  itStops("stop for a wrong function", [
    ['apply([], "f")', 'apply: the second argument must be a function, not the string "f"'],
    ["any({}, func(e) { return true })", "for a map the function must take 2 arguments, not 1"],
    ["select([1], func(e) { return e })", "must return a boolean, not the int 1"],
    ["apply([1], func(e) { return $missing })", "must return a value, not absent"],
    ['apply({"a": 1}, func(k, v) { return {} })', "must return a map of one entry"],
    ['fold({"a": 1}, func(a, b, c, d) { return {a: b} }, 0)', "the start must be a map"],
    ['sort([1, 2], func(a, b) { return "x" })', "must return a number"],
  ]);

  it("walk the collection as it was at the start", async () => {
    const program = `
      @seen = {"a": 1};
      $* = apply(@seen, func(k, v) { @seen[k . "x"] = v; return {k: v} })`;
    expect(await collect([{}], put(program))).to.eql([{ a: 1 }]);
  });
});

describe("sort", () => {
  itGives("follows its flags", [
    ['sort([10, "a", true, 9.5, ""])', [9.5, 10, true, "", "a"]],
    ['sort([10, 9], "f")', [10, 9]],
    ['sort(["b", "A", "a", "B"], "cr")', ["b", "B", "A", "a"]],
    ['sort(["a10", "a9"], "t")', ["a9", "a10"]],
    ['sort([1], "x")', errorOf('not "x"')],
  ]);

  itGives("orders keys that are numbers as numbers", [
    ['get_keys(sort({"10": 1, "b": 2, "9": 3}))', ["9", "10", "b"]],
    ['get_keys(sort({"10": 1, "b": 2, "9": 3}, "rv"))', ["9", "b", "10"]],
  ]);

  itGives("takes a fraction from a function", [
    ["sort([3, 1, 2], func(a, b) { return (a - b) / 10 })", [1, 2, 3]],
  ]);
});

describe("group_by", () => {
  itGives("splits arrays and maps, and leaves out items without a key", [
    [
      'group_by([{"k": "x"}, {}, {"k": "x", "n": 1}], func(e) { return e["k"] })',
      { x: [{ k: "x" }, { k: "x", n: 1 }] },
    ],
    [
      'group_by({"a": 1, "b": 5}, func(k, v) { return v > 2 })',
      { false: { a: 1 }, true: { b: 5 } },
    ],
  ]);

  itStops("stops for a key that is a collection", [
    ["group_by([1], func(e) { return [e] })", "must return a string, a number or a boolean"],
  ]);
});
