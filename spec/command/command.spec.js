import { readFileSync, writeFileSync } from "node:fs";
import { expect } from "chai";
import { command, defineVerb, MillraceError } from "millrace";
import { textOf, useFolder } from "../support/streams.js";

const CSV = "a,b\n1,0.5\n";

describe("command", () => {
  const inFolder = useFolder();

  for (const [words, input, output] of [
    ["--c2l", CSV, '{"a": 1, "b": 0.5}\n'],
    ["-i csv -o tsv cat", CSV, "a\tb\n1\t0.5\n"],
    ["-c --ofs=pipe cat", CSV, "a|b\n1|0.5\n"],
    ["--ofs ; --icsv --oxtab --ocsv cat", CSV, "a;b\n1;0.5\n"],
    ["--c2b cut -f a", CSV, "+---+\n| a |\n+---+\n| 1 |\n+---+\n"],
    ["-p cut -f 2", "x   y z\n", "y\n"],
    ["-T cut -f 2,3", "x\t\tz z\n", "\tz z\n"],
    ["--icsv cut -f a -- --ojsonl then cat -n", CSV, '{"n": 1, "a": 1}\n'],
    ["--icsv put '$c = 3' --ojsonl", CSV, '{"a": 1, "b": 0.5, "c": 3}\n'],
    ["--c2d --ofmte 1 put '$b *= 5'", CSV, "a=1,b=2.5e+00\n"],
    ["--c2d --records-per-batch 1 --no-mmap --quote-original --norc cat", CSV, "a=1,b=0.5\n"],
    ["--gen-start 7 --gen-stop 3 --gen-step -4 cat", "x=1\n", "i=7\ni=3\n"],
    ["-n put 'end { emit {\"n\": 1} }'", "x=1\n", "n=1\n"],
    ["--inidx --ofs ';' put '$s = IFS . OFS . IPS'", "x\n", "1=x;s= ;N/A\n"],
    [
      "-C --key-color red-underline --value-color 208",
      "a=1\n",
      "\x1b[1;31m\x1b[4ma\x1b[0m=\x1b[1;38;5;208m1\x1b[0m\n",
    ],
  ]) {
    it(`runs ${words}`, async () => {
      expect(await textOf([input], command(words))).to.equal(output);
    });
  }

  it("gives a verb's file the main formats and no colours, under the verb's own flags", async () => {
    const tee = ["tee", "--ofs", ";", "--ofmt", "%.2f", inFolder("copy")];
    await textOf([CSV], command(["-C", "--csv", "put", "$b /= 3", "then", ...tee]));
    expect(readFileSync(inFolder("copy"), "utf8")).to.equal("a;b\n1;0.17\n");
  });

  it("runs the main prepipe on the left file of join, unless that has its own", async () => {
    writeFileSync(inFolder("left"), "K=1,l=left\n");
    const joined = (own) => {
      const words = ["--prepipe", "tr a-z A-Z", "join", ...own, "-j", "K", "-f", inFolder("left")];
      return textOf(["k=1,r=right\n"], command(words, { allowShell: true }));
    };
    expect(await joined([])).to.equal("K=1,L=LEFT,R=RIGHT\n");
    expect(await joined(["--prepipex", "cat"])).to.equal("K=1,l=left,R=RIGHT\n");
  });

  it("loads files for every put", async () => {
    writeFileSync(inFolder("f.mlr"), "func f(x) { return x + 1 }");
    writeFileSync(inFolder("g.mlr"), "func g(x) { return x * 10 }");
    const load = ["--mload", inFolder("f.mlr"), inFolder("g.mlr"), "--"];
    const stage = command([...load, "put", "$a = f($a)", "then", "put", "$a = g($a)"]);
    expect(await textOf(["a=1\n"], stage)).to.equal("a=20\n");
  });

  it("keeps the options of put from a verb that has others of the same names", async () => {
    const weigh = defineVerb({
      name: "weigh",
      options: { load: { type: "number", default: 7 }, separators: { type: "string" } },
      create: ({ load }) => ({ record: () => ({ load }) }),
    });
    expect(await textOf(["a=1\n"], command("weigh", { verbs: [weigh] }))).to.equal("load=7\n");
  });

  it("takes its first words from a file, without the comments", async () => {
    const script = `#!/usr/bin/env -S millrace -s\n--c2d # it's CSV\nput '\n# "why"\n$c = "#1"'\n`;
    writeFileSync(inFolder("script"), script);
    const stage = command(["-s", inFolder("script"), "--ofs", ";"]);
    expect(await textOf([CSV], stage)).to.equal("a=1;b=0.5;c=#1\n");
  });

  it("warns of CSV that is read as DKVP only when no format was given", async () => {
    const codesFor = async (words) => {
      const codes = [];
      await textOf(
        ["id,name\n1,a\n2,b\n"],
        command(words, { onWarning: ({ code }) => codes.push(code) }),
      );
      return codes;
    };
    expect(await codesFor("cat")).to.deep.equal(["WRONG_FORMAT"]);
    expect(await codesFor("--idkvp cat")).to.deep.equal([]);
  });

  for (const [words, message, options] of [
    ["cat orders.csv", 'cannot take the file "orders.csv"'],
    ["--from orders.csv cat", 'cannot take the file "orders.csv"'],
    ["-I cat", "-I works only in the millrace command"],
    ["--icsv orders.csv", 'cannot take the file "orders.csv"'],
    ["--icsv orders.csv head", "Files come after a verb"],
    ["sort -f a --icsv", "Main flags go before the verb"],
    ["mlr --icsv cat", "Leave out the name of the program"],
    ["cat orders.csv then head", '"orders.csv" stands between two verbs'],
    ["head orders.csv -n 1", 'As a flag of head, -n goes right after "head"'],
    ["put '$a = 1' -q", 'As a flag of put, -q goes right after "put"'],
    ["--icvs cat", 'Did you mean "--icsv"?'],
    ["-o jsno cat", 'Did you mean "json"?'],
    ["--mload a.mlr cat", "must end with --"],
    ["--ofmtf two cat", "--ofmtf must be an integer"],
    ["--key-color orcid cat", 'Did you mean "orchid"?'],
    ["--csv -s script", "-s must be the first word"],
    ["--checkpoint place cat", "need --follow"],
    ["--prepipe cat cat", "allowShell"],
    ["--no-shell --prepipe cat cat", "allowShell", { allowShell: true }],
    ["cat", 'there is no option "colour"', { colour: true }],
  ]) {
    it(`refuses ${words} with ${message}`, () => {
      expect(() => command(words, options)).to.throw(MillraceError, message);
    });
  }
});
