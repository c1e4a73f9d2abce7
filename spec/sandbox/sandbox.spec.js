import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { text } from "node:stream/consumers";
import { finished } from "node:stream/promises";
import { expect } from "chai";
import * as m from "millrace";
import { failureOf, millrace, numbered, useFolder } from "../support/streams.js";

const run = async (verbs, sandbox = true, records = [{ n: 1 }]) =>
  m.flow(records, m.chain(verbs, { sandbox, print() {} })).toArray();
const REFUSED = { code: "SHELL_NOT_ALLOWED" };

describe("the sandbox", () => {
  const path = useFolder();

  it("changes nothing for ordinary programs", async () => {
    const program = `func twice(x) { return x * 2 }
      begin { @sums = {} }
      @sums[$n % 3][twice($n) % 2] += $n; $[$n . "x"] = sort([3, $n])[1:1]; unset $["n"];
      for (k, v in $*) { if (k =~ "^(\\d)") { $first = "\\1" } }
      end { emit @sums, "a", "b" }`;
    const results = await run(["put", program], true, numbered(500));
    expect(results).to.eql(await run(["put", program], false, numbered(500)));
    expect(results).to.have.length.above(500);
  });

  it("has an empty ENV, and UTC for the zone of the host", () => {
    const program =
      'end { print length(ENV); print localtime2gmt("1970-01-01"); print strftime_local(0, "%H") }';
    const words = ["-n", "put", program];
    const env = { TZ: "Asia/Tokyo", SECRET: "x" };
    expect(millrace(["--sandbox", ...words], { env }).stdout).to.equal(
      "0\n1970-01-01T00:00:00Z\n00\n",
    );
    expect(millrace(["--sandbox", "--tz", "Asia/Tokyo", ...words]).stdout).to.match(
      /^0\n.*\n09\n$/,
    );
  });

  it("wins over the other options, and over the text's own flags", async () => {
    const options = { sandbox: { steps: 1000 }, env: { A: "1" }, allowShell: true };
    expect(await m.flow([{}], m.put("$n = length(ENV)", options)).toArray()).to.eql([{ n: 0 }]);
    expect(() => m.put('$a = system("true")', options)).to.throw("the function system");
    expect(() => m.put([{ file: path("a.mlr") }], options)).to.throw("does not allow opening");
    expect(() => m.command("--memory-limit 99G tac", options)).to.throw("--memory-limit");
    const looping = m.command("--sandbox put 'for (i = 0; i < 5000; i += 1) {}'", options);
    expect((await failureOf(text(m.flow("a=1\n", looping)))).reason).to.include("1000 steps");
  });

  it("lets the command read its inputs, and nothing else", () => {
    writeFileSync(path("a.csv"), "a\n1\n");
    const sandboxed = (...words) => millrace(["--sandbox", "--csv", ...words], { cwd: path() });
    expect(sandboxed("put", "$b = 2", "a.csv").stdout).to.equal("a,b\n1,2\n");
    for (const words of [
      ["join", "-j", "a", "-f", "a.csv"],
      ["tee", "b.csv"],
      ["-I", "cat"],
      ["--rejects", "b.csv", "cat"],
      ["--cpuprofile", "b.csv", "cat"],
      ["--prepipe", "cat", "cat"],
    ]) {
      const { status, stderr } = sandboxed(...words, "a.csv");
      expect([status, stderr.includes("the sandbox does not allow")], stderr).to.eql([1, true]);
    }
    expect(existsSync(path("b.csv"))).to.equal(false);
  });

  describe("stops", () => {
    const BIG = 's = "x"; for (i = 0; i < 16; i += 1) { s .= s }';
    const PROGRAMS = {
      "an endless loop": "while (true) {}",
      "an endless loop at the start": "begin { do {} while (true) }",
      "an endless loop at the end": "end { for (;;) {} }",
      "calls that branch": "func f(n) { return n == 0 ? 1 : f(n - 1) + f(n - 1) } $a = f(60)",
      "a loop in a function literal": "$a = apply([1], func (e) { while (true) {} })",
      "text that doubles": 's = "x"; while (true) { s .= s }',
      "an array that doubles": "a = [1]; while (true) { a = [a, a] }",
      "one that doubles without being copied": "func f(a) { return f([a, a]) } $a = f(1)",
      "a map that grows": "a = {}; for (i = 0; ; i += 1) { a[i] = i }",
      "a record that grows": 'for (i = 0; ; i += 1) { $["f" . i] = 1 }',
      "a gap in an array": "a = []; a[9999999] = 1",
      "text that is held many times": `${BIG} a = {}; for (i = 0; i < 100; i += 1) { a[i] = s } print a`,
      "work inside functions": `${BIG} for (i = 0; i < 500; i += 1) { $t = md5(s) }`,
      "a long regex on a long text": `${BIG} $a = s =~ s`,
      "records without end": "while (true) { emit {} }",
    };
    for (const [name, program] of Object.entries(PROGRAMS)) {
      it(name, async () => {
        const error = await failureOf(run(["put", program], { steps: 200_000, memory: "1M" }));
        expect(error).to.include({ code: "LIMIT_EXCEEDED" });
        expect(error.hint).to.include("sandbox");
      });
    }

    it("an endless loop with the default limits, and names the record", async () => {
      const stages = [m.readCsv(), m.filter("while ($a == 2) {} true", { sandbox: true })];
      const error = await failureOf(m.flow("a\n1\n2\n", ...stages).toArray());
      expect(error).to.include({ code: "LIMIT_EXCEEDED", line: 3 });
    });

    it("variables that grow from record to record", async () => {
      const keeping = ["put", "-q", '@all[NR] = leftpad($n, 1000, "0")'];
      expect(await run(keeping, { memory: "1M" }, numbered(500))).to.eql([]);
      const error = await failureOf(run(keeping, { memory: "1M" }, numbered(5000)));
      expect(error.reason).to.include("keeps more than");
    });

    it("resampling without end", async () => {
      const error = await failureOf(run("bootstrap-ci -f n -n 2000000000"));
      expect(error).to.include({ code: "LIMIT_EXCEEDED" });
    });

    for (const verbs of [
      "bootstrap -n 2000000000",
      "repeat -n 1000000000 then count",
      "seqgen --stop 1000000000000 then count",
      "repeat -n 50 then repeat -n 50 then repeat -n 50 then count",
      "repeat -n 100 then windowed -n 1 'repeat -n 100 then count'",
      `put '$n = "x"' then ${Array(9).fill("gsub -f n x xxxxxxxxxx").join(" then ")}`,
    ]) {
      it(`the fan-out of ${verbs.slice(0, 60)}`, async () => {
        const error = await failureOf(run(verbs, { fanOut: 1000, memory: "1M" }));
        expect(error.reason).to.include("were added to the input");
      });
    }
  });

  it("gives each record a budget of its own, and an allowance of fan-out", async () => {
    const limits = { steps: 1000, fanOut: 0 };
    const verbs = "put 'for (i = 0; i < 50; i += 1) {}' then repeat -n 100 then tac then count";
    expect(await run(verbs, limits, numbered(300))).to.eql([{ count: 30_000 }]);
  });

  it("lets a signal end a job between two records of one batch", async () => {
    const controller = new AbortController();
    let calls = 0;
    const abortSoon = () => void (calls++ === 1 && setImmediate(() => controller.abort()));
    const options = { sandbox: true, signal: controller.signal, functions: { abortSoon } };
    const slow = m.put("abortSoon(); for (i = 0; i < 100000; i += 1) {}", options);
    const error = await failureOf(m.flow("a=1\n".repeat(1000), m.readDkvp(), slow).toArray());
    expect(error.name).to.equal("AbortError");
    expect(calls).to.be.below(500);
  });

  describe("with a root folder", () => {
    let sandbox;
    beforeEach(() => {
      mkdirSync(path("root"));
      mkdirSync(path("root-beside/inner"), { recursive: true });
      writeFileSync(path("root/left.csv"), "n,x\n1,a\n");
      writeFileSync(path("root-beside/secret.csv"), "n,x\n1,b\n");
      symlinkSync(path("root"), path("alias"));
      symlinkSync(path("root-beside/inner"), path("root/out"));
      symlinkSync(path("root-beside/secret.csv"), path("root/link.csv"));
      symlinkSync(path("root-beside/new.csv"), path("root/dangling.csv"));
      sandbox = { root: path("alias") };
    });

    it("reads and writes under it", async () => {
      const joined = await run(["join", "-j", "n", "-f", path("root/left.csv")], sandbox);
      expect(joined).to.eql([{ n: 1, x: "a" }]);
      await run(["split", "-n", "1", "--folder", path("alias/new/parts")], sandbox);
      expect(readFileSync(path("root/new/parts/split_1.csv"), "utf8")).to.equal("n\n1\n");
      const source = m.readFiles(path("root/left.csv"), { sandbox });
      await finished(m.flow(source, m.writeToFile(path("root/copy.csv"), { sandbox })));
      expect(readFileSync(path("root/copy.csv"), "utf8")).to.equal("n,x\n1,a\n");
    });

    it("refuses each way out of it", async () => {
      for (const name of [
        "root-beside/secret.csv",
        "root/../root-beside/secret.csv",
        "root/link.csv",
        "root/dangling.csv",
        "root/out/new.csv",
        "root/out/../secret.csv",
        "root/none/../out/new.csv",
      ]) {
        const full = `${path()}/${name}`;
        for (const words of [
          ["tee", full],
          ["join", "-j", "n", "-f", `file://${full}`],
          ["put", "-f", full],
        ]) {
          expect(await failureOf(run(words, sandbox)), name).to.include(REFUSED);
        }
        expect(() => m.readFiles(full, { sandbox })).to.throw("outside its folder");
        expect(() => m.writeToFile(full, { sandbox })).to.throw("outside its folder");
      }
    });
  });
});
