import { expect } from "chai";
import { chain, put } from "millrace";
import { collect, millrace } from "../support/streams.js";

describe("output in a loop", () => {
  const ENDLESS = 'for (i = 0; ; i += 1) { emit1 {"i": i} }';
  const places = {
    begin: `begin { ${ENDLESS} }`,
    "the main statements": ENDLESS,
    end: `end { ${ENDLESS} }`,
    "a subroutine": `subr count() { ${ENDLESS} } end { call count() }`,
    "a function": `func tally() { ${ENDLESS} } $x = tally()`,
    "a loop that calls a subroutine":
      'subr one(i) { emit1 {"i": i} } end { i = 0; while (true) { call one(i); i += 1 } }',
  };
  for (const [place, program] of Object.entries(places)) {
    it(`leaves while the loop runs, so that head can end it: in ${place}`, async () => {
      const records = await collect([{}], put(program, { quiet: true }), chain("head -n 2"));
      expect(records).to.eql([{ i: 0 }, { i: 1 }]);
    });
  }

  it("keeps its order with the records and the blocks", async () => {
    const loop = (name) => `for (i = 0; i < 700; i += 1) { emit1 {"at": ${name}} }`;
    const program = `begin { ${loop('"begin"')} } ${loop("NR")} $at = "own"; end { ${loop('"end"')} }`;
    const many = (at) => Array(700).fill(at);
    expect((await collect([{}, {}], put(program))).map(({ at }) => at)).to.eql([
      ...many("begin"),
      ...many(1),
      "own",
      ...many(2),
      "own",
      ...many("end"),
    ]);
  });

  it("comes from a function that is passed or called by another", async () => {
    const program = `
      func noisy(n) { for (i = 0; i < n; i += 1) { emit1 {"i": i} } return n }
      $by_name = apply([300], noisy)[1];
      $in_literal = apply([400], func (n) { return noisy(n) })[1]`;
    const records = await collect([{}], put(program));
    expect(records).to.have.length(701);
    expect(records.at(-1)).to.eql({ by_name: 300, in_literal: 400 });
  });

  it("does not take the place of a record in a script", () => {
    const program =
      'while (next()) { for (i = 0; i < 300; i += 1) { printn "" } print $a } print "end"';
    const { stdout } = millrace(["script", "-e", program], { input: "a=1\na=2\n" });
    expect(stdout).to.equal("1\n2\nend\n");
  });

  it("does not fill the heap", () => {
    const program = 'end { for (i = 0; i < 500000; i += 1) { emit1 {"i": i} } }';
    const env = { NODE_OPTIONS: "--max-old-space-size=40" };
    expect(millrace(["-n", "put", program, "then", "count"], { env }).stdout).to.equal(
      "count=500000\n",
    );
  });
});
