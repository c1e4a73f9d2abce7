import { readFileSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import { chain, command, defineVerb, MillraceError } from "millrace";
import { collect, useFolder } from "../support/streams.js";

const records = [{ x: 2 }, { x: 9 }, { x: 5 }];

describe("chain", () => {
  const inFolder = useFolder();

  it("joins verbs with then or +, from text or from words", async () => {
    for (const verbs of [
      "sort -nr x then head -n 1",
      "then sort -nr x + head -n1",
      ["sort", "-n", "-r", "x", "then", "head", "-n", "1"],
    ]) {
      expect(await collect(records, chain(verbs))).to.deep.equal([{ x: 9 }]);
    }
  });

  it("takes + and then as a verb's own words where no verb follows", async () => {
    const replaced = await collect([{ s: "a+b" }], chain("ssub -f s + then then cat"));
    expect(replaced).to.deep.equal([{ s: "athenb" }]);
  });

  it("calls the verbs and functions that it is given", async () => {
    const negate = defineVerb({
      name: "negate",
      create: () => ({ record: ({ x }) => ({ x: -x }) }),
    });
    const stage = chain("negate then put '$x = twice($x)'", {
      verbs: [negate],
      functions: { twice: (n) => 2 * n },
    });
    expect(await collect(records, stage)).to.deep.equal([{ x: -4 }, { x: -18 }, { x: -10 }]);
  });

  it("presets variables in every put and filter, each with a copy of its own", async () => {
    const verbs = "filter '$x > @limit' then put '@seen[$x] = 1' then put '$n = length(@seen)'";
    const stage = chain(verbs, { variables: { limit: 4, seen: {} } });
    expect(await collect(records, stage)).to.deep.equal([
      { x: 9, n: 0 },
      { x: 5, n: 0 },
    ]);
  });

  it("leaves no timer running when it refuses what follows a window", async () => {
    // A timer that was left would throw when it fires, which fails the test.
    expect(() => chain("windowed --every 1ms count then sort")).to.throw("by is required");
    expect(() => command("--ofs '' windowed --every 1ms count")).to.throw("--ofs");
    await sleep(20);
  });

  it("runs verbs on each window", async () => {
    const sums = await collect(records, chain("windowed -n 2 'stats1 -a sum -f x'"));
    expect(sums.map((record) => record.x_sum)).to.deep.equal([11, 5]);
  });

  it("tells the format of a verb's file by its extension, unless a flag does", async () => {
    writeFileSync(inFolder("left.csv"), "x;name\n9;nine\n");
    const words = ["join", "-j", "x", "--ifs", ";", "-f", inFolder("left.csv")];
    const tee = ["then", "tee", "--ojsonl", inFolder("copy.csv")];
    await collect(records, chain([...words, ...tee]));
    expect(readFileSync(inFolder("copy.csv"), "utf8")).to.equal('{"x": 9, "name": "nine"}\n');
  });

  for (const [verbs, options, message] of [
    ["sotr -f x", {}, 'Did you mean "sort"?'],
    ["cut --complment -f x", {}, 'Did you mean "--complement"?'],
    ["head -n", {}, "head: -n needs a value"],
    ["head -n many", {}, "head: -n must be an integer"],
    ["cat then", {}, "a verb is missing"],
    ["cat orders.csv", {}, 'found "orders.csv"'],
    ["put '$x = 1", {}, "is not closed"],
    ["case -u -l -f x", {}, "-u and -l exclude each other"],
    ["windowed -n 2 'sotr -f x'", {}, 'Did you mean "sort"?'],
    ["windowed -n 2 head -n 1", {}, "must be one word"],
    ["windowed -n 2 then cat", {}, "verbs for each window are missing"],
    ["--icsv cat", {}, "chain() takes none"],
    ["cat", { variables: [1] }, "variables must be an object"],
    ["tee -p cat", {}, "allowShell"],
    ["cat", { function: {} }, 'Did you mean "functions"?'],
    ["cat", { verbs: [() => 1] }, "what defineVerb returns"],
    ["cat", { functions: { f: 1 } }, "an object of functions"],
  ]) {
    it(`refuses ${verbs} with ${message}`, () => {
      expect(() => chain(verbs, options)).to.throw(MillraceError, message);
    });
  }
});
