import { expect } from "chai";
import { put } from "millrace";
import { collect } from "../../support/streams.js";
import { errorOf, itGives } from "./calls.js";

describe("the collection functions", () => {
  itGives("measure scalars, empty collections and absent", [
    ['[length(""), length($missing), length({})]', [1, 0, 0]],
    ['[depth(1), depth([]), depth({"a": {}})]', [0, 1, 2]],
    ['[leafcount(1), leafcount({"a": {}, "b": [1, [2]]})]', [1, 2]],
    ["depth($missing)", undefined],
  ]);

  itGives("find keys and values", [
    ['[haskey({"1": 0}, 1), haskey({"": 0}, ""), haskey({}, "constructor")]', [true, true, false]],
    [
      '[haskey([5], 0), haskey([5], -1), haskey([5], 2), haskey([5], "1")]',
      [false, true, false, false],
    ],
    ["[hasvalue([1], 1.0), hasvalue([[1]], [1]), hasvalue([[1]], [2])]", [true, true, false]],
    ['haskey("text", 1)', errorOf("haskey cannot use")],
    ["hasvalue(1, 1)", errorOf("hasvalue cannot use int")],
  ]);

  itGives("put no absent in an array", [
    ["append([1], $missing)", [1]],
    ['concat($missing, "", [[]])', ["", []]],
    ["append({}, 1)", errorOf("append cannot use map")],
  ]);

  itGives("merge and pick from maps", [
    ["[mapsum(), mapdiff()]", [{}, {}]],
    ['mapselect({1: "a", 2: "b", 3: "c"}, [1], 3, 9)', { 1: "a", 3: "c" }],
    ["mapsum({}, 1)", errorOf("mapsum cannot use map and int")],
    ["mapexcept({}, 1.5)", errorOf("float")],
  ]);

  itGives("flatten and nest", [
    ['flatten([1, {"a": []}], ".")', { 1: 1, "2.a": "[]" }],
    ['flatten("x", ".", {})', { x: "{}" }],
    ['flatten(3, ".")', 3],
    ['unflatten({"1": 7, "a:1": "{}"}, ":")', { 1: 7, a: [{}] }],
    ['unflatten({}, "")', errorOf("unflatten cannot use")],
    ['arrayify([{"1": {"1": 2}}, {"2": 1}, {}])', [[[2]], { 2: 1 }, {}]],
  ]);

  itGives("keep the spelling of numbers through JSON, and say where it is broken", [
    ['json_stringify(json_parse("[1.500]"))', "[1.500]"],
    ['json_stringify({"a": 1}, true)', '{\n  "a": 1\n}'],
    ['json_parse("[1,]")', errorOf("at character 4")],
    ['json_parse("1 2")', errorOf("at character 3")],
  ]);

  it("leave their arguments as they were", async () => {
    const program = `
      m = {"a": {"1": 5}}; a = [2, 1];
      $made = [arrayify(m), mapsum(m, {"b": 1}), mapdiff(m, m), append(a, 3), sort(a)];
      copy = mapsum(m); copy["a"]["1"] = 6;
      $* = {"m": m, "a": a}`;
    expect(await collect([{}], put(program))).to.eql([{ m: { a: { 1: 5 } }, a: [2, 1] }]);
  });
});
