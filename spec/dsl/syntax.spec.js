import { expect } from "chai";
import { KEYWORDS } from "../../build/dsl/keywords.js";
import { put } from "millrace";
import { outputOf, printedBy, refusalOf, valueOf } from "./programs.js";

describe("the syntax of programs", () => {
  const treeOf = async (source, tree = "oneLine") =>
    (await printedBy(source, [], { tree, parseOnly: true })).slice(0, -1);

  for (const [source, tree] of [
    ["1 + 2 * 3", "(+ 1 (* 2 3))"],
    ["1 - 2 - 3", "(- (- 1 2) 3)"],
    ["2 ** 3 ** 2", "(** 2 (** 3 2))"],
    ["-2 ** -1", "(- (** 2 (- 1)))"],
    ["2 * a . b", "(* 2 (. a b))"],
    ["a ?? 1 * 2", "(* (?? a 1) 2)"],
    ["a ?? -1 + 2", "(+ (?? a (- 1)) 2)"],
    ["a < b == c | d", "(== (< a b) (| c d))"],
    ["a || b ^^ c && d", "(|| a (^^ b (&& c d)))"],
    ["a ? b : c ? d : e", "(? a b (? c d e))"],
    ["1 .+ 2 .* .5", "(.+ 1 (.* 2 .5))"],
    ["größe + år2 * end_é", "(+ größe (* år2 end_é))"],
    ["a\u00a0+ true\u00a0", "(+ a true)"],
    ["$a.1", "(. $a 1)"],
    ['ENV["A"]', '(ENV "A")'],
    ["$[[1]] . $[[[2]]]", "(. ($[] ([] 1)) ($[] ([] ([] 2))))"],
    ["[all, @*]", "([] all @*)"],
    ["[[1]][1][:2]", "([] ([] ([] ([] 1)) 1) 2)"],
  ]) {
    it(`reads ${source} as ${tree}`, async () => {
      expect(await treeOf(`y = ${source}`)).to.eql([`(block (= y ${tree}))`]);
    });
  }

  it("prints trees indented and in parentheses", async () => {
    const indented = (await treeOf("$y = -1", "indented")).map((line) => line.split(" [")[0]);
    expect(indented).to.eql([
      '"block"',
      '    "="',
      '        "$y"',
      '        "-"',
      '            "1"',
    ]);
    expect(await treeOf("y = 1", "parenthesized")).to.eql(["(block", "    (= y 1)", ")"]);
  });

  it("takes # for a comment only outside strings and braced names", async () => {
    const program = '${a#} = "#1"; # $b = 2\n$c = 3';
    expect(await outputOf(program)).to.eql([{ "a#": "#1", c: 3 }]);
  });

  it("needs no semicolon after a block, and allows a comma after the last item", async () => {
    expect(await valueOf("f([1, 2,],)", "func f(a,) { return a } if (true) {} x = 1")).to.eql([
      1, 2,
    ]);
  });

  it("allows a comma after the last value of print", async () => {
    expect(await printedBy("print 1, 2,; print 3,")).to.eql(["1 2", "3"]);
  });

  it("reads numbers and escapes", async () => {
    expect(await valueOf("[0x10 + 0, 0b11 + 0, 1e3, 010 + 1, 019 + 1]")).to.eql([
      16, 3, 1000, 9, 20,
    ]);
    expect(await valueOf(String.raw`"a\t\"\u00e9\\"`)).to.equal('a\t"é\\');
    expect(await valueOf(String.raw`b"\xff"`)).to.eql(Buffer.of(255));
  });

  it("shows the line, a caret, what was expected and what was found", () => {
    const error = refusalOf("$a = 1;\n$é = ($x + 1;");
    expect(error).to.deep.include({ code: "BAD_PROGRAM", program: { line: 2, column: 13 } });
    expect(error.message.split("\n")).to.eql([
      'syntax error: expected ")", but found ";", at line 2, column 13 of the program',
      "  $é = ($x + 1;",
      "              ^",
    ]);
  });

  for (const [source, message] of [
    ["$y =", "expected a value, but found the end of the program"],
    ["$y = 1 $z = 2", 'expected ";" or the end of the program, but found "$z"'],
    ["if (true) { $y = 1", 'expected "}"'],
    ['$y = "abc', "expected a closing quote"],
    ["${a = 1", 'expected "}" to end this name'],
    ["$y = 'a'", "Strings stand in double quotes"],
    ["if (true) {} else if (true) {}", 'Write "elif"'],
    ["$y = f(1,,)", 'expected a value, but found ","'],
    ["num end = 1", 'found the keyword "end"'],
    ["tee $*", 'expected ">", ">>" or "|"'],
    ["$y = 0x1ffffffffffffffff", "does not fit in 64 bits"],
  ]) {
    it(`refuses ${source}`, () => {
      expect(refusalOf(source).message).to.include(message);
    });
  }

  it("refuses nesting that would overflow the stack", () => {
    for (const opening of [
      "(",
      "[",
      "-",
      "abs(",
      "1 ? 1 : ",
      "2 ** ",
      "func() { return ",
      "1 + ",
    ]) {
      expect(refusalOf(`$y = ${opening.repeat(5000)}`).code).to.equal("LIMIT_EXCEEDED");
    }
    expect(refusalOf("if (true) {".repeat(5000)).code).to.equal("LIMIT_EXCEEDED");
  });

  it("adds up a thousand fields in one expression", async () => {
    const program = `$y = ${Array(1000).fill("$x").join(" + ")}`;
    expect(await outputOf(program, [{ x: 2 }])).to.eql([{ x: 2, y: 2000 }]);
  });

  it("has a valid example for each keyword", () => {
    for (const { name, example } of KEYWORDS) {
      expect(example).to.include(name);
      expect(() => put(example), name).not.to.throw();
    }
  });
});
