import { expect } from "chai";
import { millrace } from "../support/streams.js";

describe("millrace script", () => {
  const script = (program) =>
    millrace(["script", "--csv", "-e", program], { input: "n\n1\n2\n3\n" });

  it("reads records as it asks for them, and keeps its locals", () => {
    const { stdout } = script(
      "total = 0; while (next()) { total += $n } emit total; print $*, next()",
    );
    expect(stdout).to.equal("total\n6\nfalse false\n");
  });

  it("reads in functions too, and need not read everything", () => {
    const program =
      "func take() { return next() ? $n : 0 } print take() . take(); end { print NR > 0 }";
    expect(script(program).stdout).to.equal("12\ntrue\n");
  });

  it("runs without reading", () => {
    expect(script("print 1 + 1").stdout).to.equal("2\n");
  });

  it("refuses to read where it cannot wait", () => {
    const { status, stderr } = script("x = apply([1], func(e) { return next() })");
    expect(status).to.equal(1);
    expect(stderr).to.include("records cannot be read in begin, end or a function literal");
  });
});
