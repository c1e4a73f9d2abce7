import { mkdirSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect } from "chai";
import { chain, head, put, readCsv, writeCsv } from "millrace";
import { failureIn, outputOf, refusalOf, valueOf } from "../../dsl/programs.js";
import { collect, millrace, textOf, useFolder } from "../../support/streams.js";

describe("put", () => {
  const path = useFolder();

  it("leaves the spelling of what it does not compute", async () => {
    const stage = put("$c = $a; $d = $a + 0; $* = mapsum($*)");
    expect(await textOf("a,b\n1.500,0xF\n", readCsv(), stage, writeCsv())).to.equal(
      "a,b,c,d\n1.500,0xF,1.500,1.5\n",
    );
  });

  it("presets variables, in which strings stay strings", async () => {
    const variables = { rate: 0.5, code: "12", list: [1] };
    const value = await valueOf("[@rate * 4, typeof(@code), @list]", "@list[2] = 2", { variables });
    expect(value).to.eql([2, "string", [1, 2]]);
    expect(variables.list).to.eql([1]);
  });

  it("infers the type of what -s presets", async () => {
    expect(await collect([{}], chain("put -s a=2 -s b=x=y '$v = [@a + 1, @b]'"))).to.eql([
      { v: [3, "x=y"] },
    ]);
    expect(() => chain("put -s a true")).to.throw("must be name=value");
  });

  it("calls JavaScript functions on plain values", async () => {
    const functions = {
      keysOf: (object) => Object.keys(object),
      twice: (n) => n * 2,
      none: () => {},
    };
    const expression = '[typeof(keysOf({1: 2})[1]), apply([1, 2], twice), none() ?? "absent"]';
    expect(await valueOf(expression, "", { functions })).to.eql(["string", [2, 4], "absent"]);
  });

  it("passes a JavaScript function on, whatever its number of parameters", async () => {
    const functions = { greatest: (...all) => Math.max(...all), whole: parseInt };
    const expression = '[reduce([1, 3, 2], greatest), apply(["7px"], whole), g(4, 5, 1)]';
    expect(await valueOf(expression, "g = greatest", { functions })).to.eql([3, [7], 5]);
  });

  it("gives a number when arithmetic has a numeric string as its only operand", async () => {
    const program = '@sum += $s; $all = [@sum, +$s, $s * $no, $s - "", max($s, 1), min($s), $s]';
    const [{ all }] = await outputOf(program, [{ s: "12" }]);
    expect(all).to.eql([12, 12, 12, 12, 12, 12, "12"]);
  });

  it("takes a numeric string as text where text is needed", async () => {
    const program = `$all = [
      strlen($s), sub($s, "1", "x"), {$s: 1}, hasvalue(["12"], $s), flatten($s, ".", [3]),
    ]`;
    const [{ all }] = await outputOf(program, [{ s: "12" }]);
    expect(all).to.eql([2, "x2", { 12: 1 }, true, { 12.1: 3 }]);
  });

  it("builds up long text in variables", async () => {
    const records = ["a", "b", "c"].map((letter) => ({ t: letter.repeat(700) }));
    const program = '@all .= $t; @list = @list . ";" . $t; end { emitf @all, @list }';
    const texts = records.map(({ t }) => t);
    expect(await outputOf(program, records, { quiet: true })).to.eql([
      { all: texts.join(""), list: `;${texts.join(";")}` },
    ]);
  });

  it("reports what a function throws, with the cause and the place", async () => {
    const cause = new RangeError("too far");
    const fail = () => {
      throw cause;
    };
    const error = await failureIn("$y = fail(1)", [{}], { functions: { fail } });
    expect(error).to.deep.include({
      code: "PROGRAM_FAILED",
      cause,
      program: { line: 1, column: 6 },
    });
  });

  it("refuses a function that does not answer at once", async () => {
    const error = await failureIn("$y = later()", [{}], { functions: { later: async () => 1 } });
    expect(error.message).to.include("returned a promise");
  });

  it("shares nothing between two stages of one source", async () => {
    const source = "@n += 1; $n[@n] = true";
    expect(await collect([{}], put(source), put(source))).to.eql([{ n: { 1: true } }]);
  });

  it("takes pieces from files, folders and texts, in order", () => {
    mkdirSync(path("library"));
    writeFileSync(path("library/twice.mlr"), "func twice(x) { return 2 * x }");
    writeFileSync(path("library/notes.txt"), "not a program");
    writeFileSync(path("first.mlr"), "$b = twice($a) # a comment");
    const words = ["--load", path("library"), "put", "-f", path("first.mlr"), "-e", "$c = $b + 1"];
    expect(millrace(words, { input: "a=2\n" }).stdout).to.equal("a=2,b=4,c=5\n");
  });

  it("names the file in which a program is wrong, or that is missing", () => {
    writeFileSync(path("bad.mlr"), "\n$a = )");
    expect(refusalOf([{ file: path("bad.mlr") }]).message).to.include(
      `column 6 of ${path("bad.mlr")}`,
    );
    expect(refusalOf([{ file: path("no.mlr") }]).message).to.include(path("no.mlr"));
  });

  it("takes the file of a piece as a URL too", async () => {
    writeFileSync(path("piece.mlr"), "$a = 7");
    expect(await outputOf([{ file: pathToFileURL(path("piece.mlr")) }])).to.eql([{ a: 7 }]);
  });

  it("refuses options that it could only ignore", () => {
    for (const options of [
      { variables: new Map([["rate", 2]]) },
      { functions: new Map([["f", () => 1]]) },
      { separators: { ofs: ";" } },
    ]) {
      expect(refusalOf("", options).message).to.include(`${Object.keys(options)[0]} must be`);
    }
  });

  it("refuses a missing program and bad options", () => {
    expect(refusalOf(undefined).message).to.include("source is required");
    expect(refusalOf("", { functions: { f: 1 } }).message).to.include("an object of functions");
  });

  it("sees all records before a head only if it prints", async () => {
    const counts = [];
    for (const source of ["$n = count_up()", "print count_up()"]) {
      let count = 0;
      const stage = put(source, { functions: { count_up: () => ++count }, print: () => {} });
      const chunks = ["a\n", ...Array(200).fill("1\n".repeat(50))];
      await collect(chunks, readCsv(), stage, head({ count: 1 }));
      counts.push(count);
    }
    expect(counts[0]).to.be.below(10_000);
    expect(counts[1]).to.equal(10_000);
  });

  it("warns once of a misspelt field, and of text that looks like a number", async () => {
    const warnings = [];
    const records = [{ price: "1,50" }, { price: "2,50" }];
    await outputOf("$a = $price * 2; $b = $pirce; $prices = 1; $c = $prices", records, {
      onWarning: (warning) => warnings.push(warning),
    });
    expect(warnings.map(({ field }) => field)).to.eql(["price", "pirce"]);
  });

  it("under strict fails on reading a missing field, but not on asking for one", async () => {
    const options = { strict: true };
    for (const source of ["$y = $nmae", '$y = $["nmae"]', "$nmae += 1"]) {
      const error = await failureIn(source, [{ name: 1 }], options);
      expect(error).to.include({
        code: "MISSING_FIELD",
        field: "nmae",
        hint: 'Did you mean "name"?',
      });
    }
    const output = await outputOf("$a = $no ?? 1; $b = is_present($no); $c ??= 2", [{}], options);
    expect(output).to.eql([{ a: 1, b: false, c: 2 }]);
  });
});
