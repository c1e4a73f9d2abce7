import { expect } from "chai";
import { failureIn, outputOf, valueOf } from "./programs.js";

describe("assignment", () => {
  const entriesAfter = async (source) =>
    Object.entries((await outputOf(source, [{ a: 1, b: 2 }]))[0]);

  for (const [source, record] of [
    ["$c = 3; $a = 4", { a: 4, b: 2, c: 3 }],
    ["$a = @no; $c = $no; $[@no] = 1; $d[@no] = 1", { a: 1, b: 2 }],
    ['$["x" . $a] = 5', { a: 1, b: 2, x1: 5 }],
    ['$[[1]] = "z"; $[[[2]]] = 9; $[[3]] = "no"; $[[[3]]] = 0', { z: 1, b: 9 }],
    ['$[[2]] = "a"', { a: 2 }],
    ['$* = {"b": $a}; $c = $b', { b: 1, c: 1 }],
    ['$c.d["e"].f = 1', { a: 1, b: 2, c: { d: { e: { f: 1 } } } }],
    ["$a += 2; $b .= 0; $c ??= 7; $c min= 5; $a **= 2", { a: 9, b: "20", c: 5 }],
    ["unset $a, $no", { b: 2 }],
    ["unset $[[2]]", { a: 1 }],
    ["unset $*; $c = NF", { c: 0 }],
  ]) {
    it(`does ${source}`, async () => {
      expect(await entriesAfter(source)).to.eql(Object.entries(record));
    });
  }

  for (const [statements, value] of [
    ['@v["a"][1] += 2; @v["a"][1] += 3', { a: { 1: 5 } }],
    ["@v = [1]; @v[3] = 3; @v[-3] += 1", [2, null, 3]],
    ["@v = [1, 2, 3]; unset @v[2], @v[9]", [1, 3]],
    ['@v[["a", "b"]] = 1', { a: { b: 1 } }],
    ['@* = {"v": 1}; @["v"] += 1', 2],
    ["@v = 1; unset all", undefined],
    ["@v ??= []; @v = append(@v, 1); @v ??= []; @v = append(@v, @v)", [1, [1]]],
    ['func f() { @v = {"a": 10}; return 1 } @v = {"a": 1}; @v["a"] += f()', { a: 2 }],
  ]) {
    it(`does ${statements}`, async () => {
      expect(await valueOf("@v", statements)).to.eql(value);
    });
  }

  for (const [how, statements] of [
    ["a local", "b = a; b[1][1] = 9"],
    ["an @-variable", "@b = a; @b[1][1] = 9"],
    ["a field", "$b = a; $b[1][1] = 9"],
    ["a literal", "b = [a]; b[1][1][1] = 9"],
    ["the record", '$* = {"b": a}; $b[1][1] = 9'],
    ["the result of a function", "b = concat(a); b[1][1] = 9"],
    ["an appended element", "b = []; b = append(b, a); b[1][1][1] = 9"],
    ["an argument", "func f(b) { b[1][1] = 9; return 0 } f(a)"],
    ["the argument of a function literal", "apply(a, func(e) { e = append(e, 9); return e })"],
    ["the variable of a loop", "for (e in a) { e[1] = 9 }"],
  ]) {
    it(`copies a collection into ${how}`, async () => {
      expect(await valueOf("a", `a = [[1]]; ${statements}`)).to.eql([[1]]);
    });
  }

  it("passes an argument as it was, even if the function changes where it came from", async () => {
    const statements = "subr s() { @a[1] = 9 } func f(a) { call s(); return a } @a = [1]";
    expect(await valueOf("f(@a)", statements)).to.eql([1]);
  });

  it("keeps a record as it was, and leaves the input alone", async () => {
    const input = { m: { x: 1 } };
    const output = await outputOf('@kept = $*; $m["x"] += 1; $was = @kept["m"]["x"]', [input]);
    expect(output).to.eql([{ m: { x: 2 }, was: 1 }]);
    expect(input).to.eql({ m: { x: 1 } });
  });

  for (const [source, message] of [
    ["$* = 3", "only a map can be assigned to $*, not the int 3"],
    ["a = [1]; a[0] = 1", "has no index 0"],
    ['a = [1]; a["x"] = 1', "an array index must be an int"],
    ["@a[1.5] = 1", "a key must be a string or an int, not the float 1.5"],
    ["a = []; a[10 ** 12] = 1", "past the end of the array"],
    ["int i = 1; i = 0.5", "the variable i must be int, not the float 0.5"],
    ["float f = 1", "must be float, not the int 1"],
    ["num n = 1; n[1] = 2", "must be num, not an array of 1"],
    ['var v = 1 + "a"', "must be var, not an error"],
    ["func f(var x) { return 1 } f(@no)", "the argument x of f must be var, not absent"],
    ["func f(): var {} f()", "the result of f must be var, not absent"],
    ["func f(str s) { return 1 } f($no)", "the argument s of f must be str, not absent"],
    ["func f(): map {} f()", "the result of f must be map, not absent"],
    ['for (k, int v in {"a": "b"}) {}', "the variable v must be int"],
  ]) {
    it(`fails on ${source}`, async () => {
      expect((await failureIn(source)).message).to.include(message);
    });
  }

  it("takes values that fit their types", async () => {
    const statements =
      'str s = ""; num n = 1.5; bool b = true; arr a = []; map m = @no; any e = 1 + "a"';
    expect(await valueOf("[s, n, b, a, typeof(m), typeof(e)]", statements)).to.eql([
      "",
      1.5,
      true,
      [],
      "absent",
      "error",
    ]);
  });
});
