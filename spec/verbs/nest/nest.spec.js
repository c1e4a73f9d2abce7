import { expect } from "chai";
import { chain, nest } from "millrace";
import { linesAfter } from "../../support/lines.js";
import { collect } from "../../support/streams.js";

describe("nest", () => {
  for (const [flags, line, expected] of [
    ["--explode --values --across-fields", "x=a;b,x_1=old", "x_1_2=a,x_2=b,x_1=old"],
    ["--explode --pairs --across-fields", "a=old,x=a:1;a:2;a_2:3", "a=old,a_3=1,a_4=2,a_2=3"],
    ["--explode --pairs --across-records", "a=old,x=a:1", "a=old,a_2=1"],
    ["--implode --values --across-fields", "x=old,x_1=a,x_2=b", "x=old,x_2=a;b"],
  ]) {
    it(`overwrites no field under ${flags}`, async () => {
      const warnings = [];
      const stage = chain(`nest ${flags} -f x`, { onWarning: (warning) => warnings.push(warning) });
      expect(await linesAfter([line, line], stage)).to.eql([expected, expected]);
      expect(warnings.map(({ code }) => code)).to.eql(["SCHEMA_CHANGE"]);
    });
  }

  it("takes the separator of --evar over that of --nested-fs", async () => {
    const stage = chain("nest --evar , -f x --nested-fs pipe");
    expect(await collect([{ x: "a|b,c" }], stage)).to.eql([{ x: "a|b" }, { x: "c" }]);
  });

  it("explodes values across records", async () => {
    expect(
      await linesAfter(
        ["x=a;b,y=1", "x=,y=2", "y=3"],
        nest({ field: "x", explode: "values", across: "records", separator: ";" }),
      ),
    ).to.eql(["x=a,y=1", "x=b,y=1", "x=,y=2", "y=3"]);
  });

  it("explodes values across fields", async () => {
    expect(
      await linesAfter(
        ["w=0,x=a|b,y=1"],
        nest({ field: "x", explode: "values", across: "fields", separator: "|" }),
      ),
    ).to.eql(["w=0,x_1=a,x_2=b,y=1"]);
  });

  it("explodes pairs across records", async () => {
    expect(
      await linesAfter(
        ["x=a:1:2;b,y=1", "x=,y=2"],
        nest({ field: "x", explode: "pairs", across: "records" }),
      ),
    ).to.eql(["a=1:2,y=1", "x=b,y=1"]);
  });

  it("explodes pairs across fields", async () => {
    expect(
      await linesAfter(
        ["x=a/1;b/2,y=1", "x=c/3,y=2"],
        nest({ field: "x", explode: "pairs", across: "fields", pairSeparator: "/" }),
      ),
    ).to.eql(["a=1,b=2,y=1", "c=3,y=2"]);
  });

  it("explodes each field that matches", async () => {
    expect(await linesAfter(["x=a;b,y=c;d"], nest({ regex: /[xy]/, explode: "values" }))).to.eql([
      "x=a,y=c",
      "x=a,y=d",
      "x=b,y=c",
      "x=b,y=d",
    ]);
  });

  it("implodes across records", async () => {
    expect(
      await linesAfter(
        ["x=a,y=1", "x=b,y=2", "z=0", "y=1,x=c"],
        nest({ field: "x", implode: "values" }),
      ),
    ).to.eql(["z=0", "x=a;c,y=1", "x=b,y=2"]);
  });

  it("never merges records whose other values only look alike", async () => {
    expect(
      await collect(
        [
          { x: "a", p: "1,2", q: "3" },
          { x: "b", p: "1", q: "2,3" },
        ],
        nest({ field: "x", implode: "values" }),
      ),
    ).to.eql([
      { x: "a", p: "1,2", q: "3" },
      { x: "b", p: "1", q: "2,3" },
    ]);
  });

  it("implodes across fields", async () => {
    expect(
      await linesAfter(
        ["w=0,x_1=a,y_1=1,x_2=b"],
        nest({ field: "x", implode: "values", across: "fields" }),
      ),
    ).to.eql(["w=0,x=a;b,y_1=1"]);
  });

  it("takes --pairs before --explode", async () => {
    expect(
      await linesAfter(["x=a:1"], chain("nest --pairs --explode --across-fields -f x")),
    ).to.eql(["a=1"]);
  });

  it("cannot implode pairs", () => {
    expect(() => chain("nest --implode --pairs -f x")).to.throw("cannot be imploded");
  });

  it("gives strings that later verbs count as numbers", async () => {
    const records = [{ x: "1;20.50" }];
    expect(await collect(records, chain("nest --evar ';' -f x"))).to.eql([
      { x: "1" },
      { x: "20.50" },
    ]);
    expect(await collect(records, chain("nest --evar ';' -f x then stats1 -a sum -f x"))).to.eql([
      { x_sum: 21.5 },
    ]);
    expect(
      await collect([{ x: "a:2" }], chain("nest --explode --pairs -f x then stats1 -a sum -f a")),
    ).to.eql([{ a_sum: 2 }]);
  });

  it("does not explode maps, arrays or null", async () => {
    const records = [{ x: { a: "1;2" } }, { x: ["1;2"] }, { x: null }];
    for (const across of ["records", "fields"]) {
      expect(await collect(records, nest({ field: "x", explode: "values", across }))).to.eql(
        records,
      );
    }
  });

  it("takes floats in the format in which they are written", async () => {
    const options = { field: "x", floatFormat: "%.1f" };
    expect(await collect([{ x: 1.26 }], nest({ ...options, explode: "values" }))).to.eql([
      { x: "1.3" },
    ]);
    expect(await collect([{ x: 1.26 }, { x: 2 }], nest({ ...options, implode: "values" }))).to.eql([
      { x: "1.3;2" },
    ]);
  });

  it("takes several regexes, and on the command line one with a comma", async () => {
    const exploded = ["x_1=a,y=b,zz_1=c"];
    const options = { regex: [/x/, "z"], explode: "values", across: "fields" };
    expect(await linesAfter(["x=a,y=b,zz=c"], nest(options))).to.eql(exploded);
    expect(
      await linesAfter(["x=a,y=b,zz=c"], chain("nest --explode --across-fields -r '[xz]{1,2}'")),
    ).to.eql(exploded);
  });
});
