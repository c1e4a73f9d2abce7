import { readFileSync, writeFileSync } from "node:fs";
import { expect } from "chai";
import { millrace, useFolder } from "../support/streams.js";
import { failureIn, outputOf, printedBy, refusalOf } from "./programs.js";

describe("the emit statements", () => {
  const variables = { sum: { a: { x: 1, y: 2 }, b: { x: 3 } }, count: { a: { x: 4, y: 5 } } };
  const [ax, ay, bx] = [
    { k: "a", l: "x" },
    { k: "a", l: "y" },
    { k: "b", l: "x" },
  ];

  for (const [source, records] of [
    ["emit @sum", [{ x: 1, y: 2 }, { x: 3 }]],
    ["emitp @sum", [{ sum: variables.sum }]],
    [
      'emit @sum, "k"',
      [
        { k: "a", x: 1, y: 2 },
        { k: "b", x: 3 },
      ],
    ],
    ['emitp @count, "k"', [{ k: "a", count: { x: 4, y: 5 } }]],
    [
      'emit @sum, "k", "l", "extra"',
      [
        { ...ax, sum: 1 },
        { ...ay, sum: 2 },
        { ...bx, sum: 3 },
      ],
    ],
    [
      'emit (@sum, @count), "k", "l"',
      [
        { ...ax, sum: 1, count: 4 },
        { ...ay, sum: 2, count: 5 },
        { ...bx, sum: 3 },
      ],
    ],
    [
      'emit (@count["a"], @sum["b"]), "l"',
      [
        { l: "x", count: 4, sum: 3 },
        { l: "y", count: 5 },
      ],
    ],
    ['m = {"a": {"x": {"z": 1}}}; emit m, "k", "l"', [{ ...ax, m: { z: 1 } }]],
    ['emit (@sum, @no), "k"; emit @no; emit @sum, @no', []],
    [
      "n = 1; m = {}; m[2] = 3; emit (n, m); emitp (n, m); emit n",
      [{ n: 1, 2: 3 }, { n: 1, m: { 2: 3 } }, { n: 1 }],
    ],
    ["emitp all", [{ sum: variables.sum }, { count: variables.count }]],
    ['emit {"p": 1, "q": 2}', [{ p: 1 }, { q: 2 }]],
    ['emit mapsum({"p": 1}, {"q": {"r": 2}})', [{ p: 1, q: { r: 2 } }]],
    ["emit1 @sum", [variables.sum]],
    ["n = 1; emitf n, @no, @count", [{ n: 1, count: variables.count }]],
    ['emitf @*, {"n": 1}', [{ ...variables, n: 1 }]],
    ['emitp @*["count"]', [{ count: variables.count }]],
    ['emitp @count; @count["a"]["x"] = 0', [{ count: variables.count }]],
  ]) {
    it(`does ${source}`, async () => {
      expect(await outputOf(`end { ${source} }`, [], { variables })).to.eql(records);
    });
  }
});

describe("print and dump", () => {
  it("join values with spaces, and format floats", async () => {
    const program = 'printn 1, "a"; print; print 2 / 3, [0.5]; dump @no; @n = 0.25; dump';
    const lines = await printedBy(program, [{}], { floatFormat: "%.2f" });
    expect(lines).to.eql(["1 a", "0.67 [0.50]", "{", '  "n": 0.25', "}"]);
  });

  it("come in order with the records, or go to standard error", () => {
    const program =
      'print "n=" . NR; eprint "e"; tee > stderr, $*; emit > stdout, mapsum($*, {"b": 0})';
    expect(millrace(["put", program], { input: "a=1\na=2\n" })).to.include({
      stdout: "n=1\na=1,b=0\na=1\nn=2\na=2,b=0\na=2\n",
      stderr: "e\na=1\ne\na=2\n",
    });
  });
});

describe("redirects", () => {
  const path = useFolder();
  const read = (name) => readFileSync(path(name), "utf8");
  const records = [
    { k: "a", n: 1 },
    { k: "b", n: 2 },
    { k: "a", n: 3 },
  ];
  const run = (source, options) =>
    outputOf(source, records, { variables: { folder: path() }, ...options });

  it("write the record as it is at that moment, in the format of the extension", async () => {
    await run('tee > @folder . "/" . $k . ".csv", $*; $n = 0; emit > @folder . "/out", mapsum($*)');
    expect(read("a.csv")).to.equal("k,n\na,1\na,3\n");
    expect(read("out").split("\n")[0]).to.equal('{"k": "a", "n": 0}');
  });

  it("take a format", async () => {
    await run('tee > @folder . "/out.csv", $*', { redirectFormat: { format: "tsv" } });
    expect(read("out.csv")).to.equal("k\tn\na\t1\nb\t2\na\t3\n");
  });

  it("overwrite once with >, and append with >>", async () => {
    for (const name of ["new", "old"]) writeFileSync(path(name), "0\n");
    await run('print > @folder . "/new", $n; dump >> @folder . "/old", $n');
    expect([read("new"), read("old")]).to.eql(["1\n2\n3\n", "0\n1\n2\n3\n"]);
  });

  it("feed a command, which sees ENV", async () => {
    const program = 'begin { ENV["MARK"] = "done" } print | "sort -r; echo $MARK", $n';
    expect(await printedBy(program, records, { allowShell: true })).to.eql(["3", "2", "1", "done"]);
  });

  it("start no command unless that is allowed", async () => {
    expect(refusalOf('print | "cat", 1').code).to.equal("SHELL_NOT_ALLOWED");
    expect((await failureIn("print | $c, 1", [{ c: "cat" }])).code).to.equal("SHELL_NOT_ALLOWED");
  });

  it("fail without a name, and on a file that cannot be written", async () => {
    expect((await failureIn("tee > $no, $*")).message).to.include("needs the name of a file");
    const error = await failureIn("print > $file, 1", [{ file: path("no/such") }]);
    expect(error.code).to.equal("IO_FAILED");
  });
});
