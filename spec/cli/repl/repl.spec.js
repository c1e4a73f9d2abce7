import { readFileSync, writeFileSync } from "node:fs";
import { expect } from "chai";
import { millrace, useFolder } from "../../support/streams.js";

describe("millrace repl", () => {
  const path = useFolder();
  const session = (lines, flags = []) =>
    millrace(["repl", ...flags], { input: `${lines.join("\n")}\n`, cwd: path() });

  it("shows bare values, and keeps locals, captures and functions", () => {
    const { stdout } = session([
      "x = 20",
      "func f(n) { return n }",
      "<",
      "func f(n) {",
      "  return n + 1 }",
      ">",
      'f(x); "ab" =~ "(b)"',
      String.raw`"\1"`,
      ":quit",
      "99",
    ]);
    expect(stdout).to.equal('21\ntrue\n"b"\n');
  });

  it("goes on after a mistake", () => {
    const { status, stdout, stderr } = session(["1 +", ":raed", "func f() { return g() }", "2"]);
    expect({ status, stdout }).to.eql({ status: 0, stdout: "2\n" });
    expect(stderr).to.match(/syntax error.*Did you mean ":read".*no function "g"/s);
  });

  it("lets a declaration that failed be typed again", () => {
    const mistakes = ["num a = nosuch(1)", 'num b = 2; num c = "x"'];
    const { stdout } = session([...mistakes, "num a = 1", "num c = 4", "a + b + c"]);
    expect(stdout).to.equal("7\n");
  });

  it("steps through records, and writes them", () => {
    writeFileSync(path("in.csv"), "n\n1\n2\n3\n4\n5\n");
    const main = ["<<", "$m = $n * 2; filter $n != 4; end { print NR }", ">>"];
    const steps = [":skip until $n == 2", ":context", ":> out.csv", ":process 9", ":end"];
    const { stdout } = session([...main, ...steps, ":reopen", ":r", "$n"], ["--csv", "in.csv"]);
    expect(stdout).to.equal('FILENAME="in.csv",FILENUM=1,NR=2,FNR=2\nEnd of record stream\n5\n1\n');
    expect(readFileSync(path("out.csv"), "utf8")).to.equal("n,m\n3,6\n5,10\n");
  });

  it("helps with its commands and with functions", () => {
    expect(session([":help", "?strlen"]).stdout).to.match(/:process.*strlen/s);
  });

  it("fails if the input ends inside a statement of several lines", () => {
    expect(session(["<", "print 1"])).to.include({ status: 1, stdout: "" });
  });
});
