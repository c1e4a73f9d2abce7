import { expect } from "chai";
import { filter } from "millrace";
import { outputOf, printedBy, refusalOf, valueOf } from "./programs.js";

describe("checking a program", () => {
  for (const [source, message] of [
    ["if (true) { end {} }", "end cannot stand inside another block"],
    ["func f() { func g() {} }", "func cannot stand inside another block"],
    ["end { print $x }", "$x cannot be used in end"],
    ["break", "break can only stand inside a loop"],
    ["while (true) { f = func() { continue } }", "continue can only stand inside a loop"],
    ["return 1", "return can only stand inside"],
    ["func f() { return }", "must return a value"],
    ["subr s() { return 1 }", "cannot return a value"],
    ["NR = 1", "only fields, variables and their entries"],
    ["unset 3", "only fields, variables and their entries"],
    ['ENV["a"][1] = 1', "ENV is changed by one name"],
    ["for (i = 0; i += 1; ) {}", "the head of a for loop"],
    ["var a = 1; num a = 2", "the variable a is already defined"],
    ["for ((a, b), a in @*) {}", "the variable a is already defined"],
    ["func f() {} func f() {}", "func f is defined twice"],
    ["func strlen(x) {}", "strlen is a built-in function"],
    ["$y = strlne($x)", 'Did you mean "strlen"?'],
    ["subr show() {} call shwo()", 'Did you mean "show"?'],
    ["$y = strlen(1, 2)", "strlen takes 1 argument, not 2"],
    ["func f(a, b) {} $y = f(1)", "f takes 2 arguments, not 1"],
    ['(ENV)["a"] = 1', "only fields, variables and their entries"],
    ['$x =~ "("', "not a valid regex"],
    ['if (false) { $y = gsub($x, "(", "") }', "not a valid regex"],
    ['$y = strmatch($x, "[b-a]"i)', "not a valid regex"],
  ]) {
    it(`refuses ${source}`, () => {
      const error = refusalOf(source);
      expect(error.message).to.include(message);
      expect(error.program.line).to.equal(1);
    });
  }

  it("refuses the keyword filter in the verb filter", () => {
    expect(() => filter("filter true")).to.throw("without this keyword");
  });

  it("warns of a local that nothing has assigned, or fails on it", async () => {
    const program = "a = {}; $y = a.key . PI . b";
    const warnings = [];
    await outputOf(program, [{}], {
      unassignedLocals: "warn",
      onWarning: (one) => warnings.push(one),
    });
    expect(warnings).to.have.length(0);
    await outputOf("$y = b + 1", [], {
      unassignedLocals: "warn",
      onWarning: (one) => warnings.push(one),
    });
    expect(warnings.map(({ program }) => program)).to.eql([{ line: 1, column: 6 }]);
    expect(refusalOf("m[i] = 1", { unassignedLocals: "fail" }).message).to.include(
      "variable i is read",
    );
  });

  it("explains without running", async () => {
    expect(await printedBy("print 1", [{}], { explain: true })).to.eql(["The program is valid."]);
    expect(refusalOf("$y = nosuch()", { explain: true }).code).to.equal("BAD_PROGRAM");
  });
});

describe("the scope of a name", () => {
  it("is the block that declares or first assigns it", async () => {
    const statements = "a = 1; b = 1; if (true) { a = 2; var b = 2; c = 2 }";
    expect(await valueOf("[a, b, typeof(c)]", statements)).to.eql([2, 1, "absent"]);
  });

  it("starts afresh with each record and each round of a loop", async () => {
    expect(await outputOf("n += 1; $n = n", [{}, {}])).to.eql([{ n: 1 }, { n: 1 }]);
    expect(await printedBy("for (e in [5, 6]) { n += e; print n }")).to.eql(["5", "6"]);
  });

  it("does not reach into functions, begin or end", async () => {
    const program = "a = 1; func f() { return typeof(a) } print f(); end { print typeof(a) }";
    expect(await printedBy(program)).to.eql(["absent", "absent"]);
  });

  it("reaches into function literals, also when it is assigned after them", async () => {
    expect(await valueOf("f(2)", "f = func(x) { return x * factor }; factor = 10")).to.equal(20);
  });

  it("gives PI and E where no local has the name", async () => {
    expect(await valueOf("[PI, E]", "E = 5")).to.eql([Math.PI, 5]);
  });

  it("lets a program's function replace one that Miller lacks, or an old spelling", async () => {
    const statements = 'func uuid() { return "mine" } func isnull(x) { return 7 }';
    expect(await valueOf("[uuid(), isnull(1), isempty(1)]", statements)).to.eql(["mine", 7, false]);
  });

  it("does not let a local hide the function of its name", async () => {
    expect(await valueOf("strlen(strlen)", 'strlen = "abc"')).to.equal(3);
  });
});
