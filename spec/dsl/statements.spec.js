import { expect } from "chai";
import { put, readCsv } from "millrace";
import { collect, failureOf } from "../support/streams.js";
import { failureIn, outputOf, printedBy, valueOf } from "./programs.js";

describe("statements", () => {
  for (const [source, lines] of [
    ["if (false) { print 1 } elif (true) { print 2 } else { print 3 }", ["2"]],
    ["if ($no) { print 1 } else { print 2 } $no { print 3 } true { print 4 }", ["2", "4"]],
    ["i = 0; while (i < 9) { i += 1; if (i == 1) { continue } print i; break }", ["2"]],
    ["do { print 1 } while (false)", ["1"]],
    [
      "for (int i = 0, j = 5; j -= 1, i < 3; i += 1) { i == 1 { continue } print i, j }",
      ["0 4", "2 2"],
    ],
    [
      'for (k in {"a": 1}) { print k } for (e in [7]) { print e } for (x in @no) { print x }',
      ["a", "7"],
    ],
    [
      "for (k, v in {1: 2}) { print typeof(k), v } for (i, e in [7]) { print i, e }",
      ["string 2", "1 7"],
    ],
    [
      "for ((a, b), v in {1: 0, 2: {3: 4}, 5: {6: 7}, 8: {9: 0}}) { print a, b, v; v == 7 { break } }",
      ["2 3 4", "5 6 7"],
    ],
    ["m = {1: 1, 2: 2}; for (k, v in m) { m[3] = 3; m[2] = 9; print v }", ["1", "2"]],
    ["subr s() { @a = append(@a, 0) } @a = [1]; for (e in @a) { call s(); print e }", ["1"]],
    ['@a = [1, 2]; for (e in @a) { @*["a"][2] = 9; print e }', ["1", "2"]],
    [
      "@a = {1: [1, 2]}; for (k, v in all) { for (e in v[1]) { @a[1][2] = 9; print e } }",
      ["1", "2"],
    ],
    ["func f() { return @a } @a = [1, 2]; for (e in f()) { @{a}[2] = 9; print e }", ["1", "2"]],
    ["$a = [1, 2]; for (e in $a) { $[[[1]]][2] = 9; print e }", ["1", "2"]],
    [
      "a = [1, 2]; f = func(e) { a[2] = 9; return e }; for (e in a) { print apply([e], f) }",
      ["[1]", "[2]"],
    ],
    ["@a = 1; for (k, v in @*) { @b = 2; print k }", ["a"]],
    ["end { print 3 } print 2; begin { print 1 } end { print 4 }", ["1", "2", "3", "4"]],
    ["print f(5); func f(n) { return n < 2 ? 1 : n * f(n - 1) }", ["120"]],
    ["subr s(n) { n > 1 { return } print n } call s(1); call s(2)", ["1"]],
    ["func down(a, b) { return b <=> a } print sort([1, 3, 2], down)", ["[3, 2, 1]"]],
    ["func twice(funct f, x) { return f(f(x)) } print twice(func(n) { return n * 3 }, 1)", ["9"]],
  ]) {
    it(`runs ${source}`, async () => {
      expect(await printedBy(source)).to.eql(lines);
    });
  }

  it("drops a record with filter, but not with a bare condition", async () => {
    const records = [{ a: 1 }, { a: 2 }, {}];
    expect(await outputOf("filter $a > 1; false", records)).to.eql([{ a: 2 }]);
  });
});

describe("a program that fails", () => {
  it("names the place in the program and the line of the record", async () => {
    const stage = put("func f(x) {\n  return 1 + asserting_int(abs(x)) }\n$y = f($a)");
    const error = await failureOf(collect("a\n1\n2.5\n", readCsv(), stage));
    expect(error).to.deep.include({ line: 3, program: { line: 2, column: 14 } });
  });

  it("names a condition that is neither true nor false", async () => {
    const error = await failureIn('func f() { return "yes" }\nwhile (f()) {}');
    expect(error.message).to.include('must be true or false, not the string "yes"');
    expect(error.program).to.eql({ line: 2, column: 8 });
  });

  it("refuses to call what is no function, or with too few arguments", async () => {
    expect((await failureIn("f = 1; f(2)")).message).to.include("f must be a function");
    expect((await failureIn("f = func(a) { return a }; f()")).message).to.include(
      "takes 1 argument",
    );
  });

  for (const [what, source] of [
    ["endless recursion", "func f(n) { return f(n + 1) } f(0)"],
    ["endless recursion through a built-in function", "func f(e) { return apply([e], f) } f(0)"],
    ["endless subroutines", "subr s() { call s() } call s()"],
    ["a local that is nested ever deeper", "a = 1; while (true) { a = [a] }"],
    ["an @-variable that is nested ever deeper", '@a = 1; while (true) { @a = {"k": @a} }'],
    ["text that grows without end", 's = "ab"; while (true) { s .= s }'],
  ]) {
    it(`stops ${what} at a limit`, async () => {
      const error = await failureIn(source);
      expect(error.code).to.equal("LIMIT_EXCEEDED");
      expect(error.program.line).to.equal(1);
    });
  }

  it("allows recursion two thousand deep", async () => {
    expect(await valueOf("f(2000)", "func f(n) { return n == 0 ? 0 : 1 + f(n - 1) }")).to.equal(
      2000,
    );
  });
});
