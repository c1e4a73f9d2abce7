import { expect } from "chai";
import { put, readFiles } from "millrace";
import { collect, fixture } from "../support/streams.js";
import { outputOf, printedBy, valueOf } from "./programs.js";

describe("expressions", () => {
  for (const [expression, value] of [
    ["false && %%%panic%%%", false],
    ["true || %%%panic%%%", true],
    ["true ? 1 : %%%panic%%%", 1],
    ['["" ?? 1, "" ??? 1, @no ?? 2, 0 ??? %%%panic%%%]', ["", 1, 2, 0]],
    ["is_error(3 ? 1 : 2)", true],
    ["(1 + 2) * (3 + (true && false ? 0 : 4)) - 1", 20],
    ["[10, 20, 30][-1]", 30],
    ["typeof([10][2])", "absent"],
    ['is_error([10]["a"])', true],
    ["[[1, 2, 3][2:], [1, 2, 3][:-2], [1, 2][3:1], [1, 2][0:9]]", [[2, 3], [1, 2], [], [1, 2]]],
    ['["a😀é"[2], "a😀é"[2:3], "abc"[5:6]]', ["😀", "😀é", ""]],
    ['is_error("abc"[4])', true],
    ['[{1: "a"}["1"], {"1": "a"}[1]]', ["a", "a"]],
    ['[{"a": 7, "b": 8}[[2]], {"a": 7, "b": 8}[[[2]]]]', ["b", 8]],
    ['{"a": {"b": 1}}[["a", "b"]]', 1],
    ['{"a": @no, @no: 1, "b": 2}', { b: 2 }],
    ["null_count([null, @no])", 1],
    ['{"a": {"end": [4, 5]}}.a.end[2]', 5],
    ['"a" . 1 . "b"', "a1b"],
    ["apply([1, 2], func(e) { return e * 2 })", [2, 4]],
  ]) {
    it(`gives ${JSON.stringify(value)} for ${expression}`, async () => {
      expect(await valueOf(expression)).to.eql(value);
    });
  }

  it("reads fields by name, by computed name and by position", async () => {
    const program = 'print ${a b}, $["c"], $*["c"], $[[1]], $[[[-1]]], typeof($[[3]]), NF';
    expect(await printedBy(program, [{ "a b": 1, c: 2 }])).to.eql(["1 2 2 a b 2 absent 2"]);
  });

  it("finds a field wherever each record has it", async () => {
    const records = [{ a: 1, b: 2 }, { b: 3, a: 4 }, { c: 5 }, { z: 0, a: 6 }];
    const output = await outputOf("$z = $a", records);
    expect(output.map(({ z }) => z)).to.eql([1, 4, undefined, 6]);
  });

  it("knows where the record came from", async () => {
    const file = fixture("orders.csv");
    const program = 'FNR == 2 { emit1 {"at": [FILENAME, FILENUM, NR]} }';
    const output = await collect(readFiles([file, file]), put(program, { quiet: true }));
    expect(output).to.eql([{ at: [file, 1, 2] }, { at: [file, 2, 10] }]);
  });

  it("has an ENV of its own", async () => {
    const env = { A: "1" };
    const expression = '[ENV["A"], ENV["B"], ENV["C"] ??? "none", ENV["TZ"]]';
    const value = await valueOf(expression, 'ENV["B"] = 2', { env, timeZone: "Asia/Tokyo" });
    expect(value).to.eql(["1", "2", "none", "Asia/Tokyo"]);
    expect(env).to.eql({ A: "1" });
  });

  it("finds an unset variable of ENV empty, and one without a name absent", async () => {
    const output = await outputOf("$v = ENV[$name]", [{ name: "B" }, {}], { env: { A: "1" } });
    expect(output).to.eql([{ name: "B", v: "" }, {}]);
  });
});

describe("captures", () => {
  it("stay as written before a match, and are empty after one that failed", async () => {
    const show = String.raw`print "<\0|\2>";`;
    const program = `${show} "xab" =~ "(A)(B)"i; ${show} "c" =~ "(a)"; ${show} "c" =~ null; ${show}`;
    expect(await printedBy(program)).to.eql([
      String.raw`<\0|\2>`,
      "<ab|b>",
      "<|>",
      String.raw`<\0|\2>`,
    ]);
  });

  it("are set by !=~ too", async () => {
    const program = String.raw`print "ab" !=~ "(b)", "<\1>"; print "ab" !=~ "(c)", "<\1>"`;
    expect(await printedBy(program)).to.eql(["false <b>", "true <>"]);
  });

  it("do not outlast the record, and a function has its own", async () => {
    const program = String.raw`func f() { return "z" =~ "(z)" } print "\1"; $s =~ "(.)"; f(); print "\1"`;
    expect(await printedBy(program, [{ s: "a" }, { s: "b" }])).to.eql(["\\1", "a", "\\1", "b"]);
  });

  it("leave backslashes and slashes in a regex to the regex", async () => {
    const expression = String.raw`["a b" =~ "a\b", "tmp" =~ "/tmp/", "a b" !=~ "a\b"]`;
    expect(await valueOf(expression)).to.eql([true, false, false]);
  });
});
