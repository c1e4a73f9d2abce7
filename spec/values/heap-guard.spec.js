import { spawnSync } from "node:child_process";
import { expect } from "chai";
import { CLI, millrace } from "../support/streams.js";

const env = { NODE_OPTIONS: "--max-old-space-size=40" };

describe("a job that outgrows the heap", () => {
  function expectAdvice({ status, stderr }) {
    expect(stderr).to.include("needs more than the 40 MB of its heap");
    expect(stderr).to.include("--max-old-space-size=80");
    expect(status).to.equal(1);
  }

  const programs = {
    "a map": "for (i = 0; ; i += 1) { @a[i] = i }",
    "an array": "@a = []; while (true) { @a = append(@a, 0.5) }",
    "a text": 's = ""; while (true) { s .= "abcdefghijklmnopqrstuvwxyz" }',
    "large values": 'for (i = 0; ; i += 1) { @a[i] = toupper(rightpad("", 200000, "x")) }',
    "the records of one emit": 'for (i = 0; i < 150000; i += 1) { @a[i] = i } emit (@a, @a), "k"',
    "copies of copies": "x = [1]; while (true) { x = [x, x] }",
  };
  for (const [name, program] of Object.entries(programs)) {
    it(`ends with advice within one block: ${name}`, () => {
      expectAdvice(millrace(["-n", "put", `end { ${program} }`, "then", "count"], { env }));
    });
  }

  const endless = ["seqgen", "--start", "1", "--stop", "1000000000", "then"];

  it("ends with advice when variables keep the records", () => {
    expectAdvice(millrace([...endless, "put", "-q", "@all[NR] = $*"], { env }));
  });

  it("ends with advice when an aligned table is too long", () => {
    const widening = ["put", '$pad = rightpad("", 500, "x")'];
    const options = { env, stdio: ["ignore", "ignore", "pipe"], encoding: "utf8" };
    expectAdvice(spawnSync(process.execPath, [CLI, "--opprint", ...endless, ...widening], options));
  });

  it("is not mistaken for one that only makes garbage", () => {
    const program = `end {
      for (i = 0; i < 100000; i += 1) { @kept[i] = i }
      for (n = 0; n < 20; n += 1) { @copy = @kept }
      print length(@copy)
    }`;
    expect(millrace(["-n", "put", program], { env }).stdout).to.equal("100000\n");
  });
});

describe("what a verb keeps", () => {
  // Each short key is cut from a chunk of long lines, and all the chunks would not fit.
  const input = Array.from(
    { length: 40_000 },
    (_, n) => `k=key-number-${1e6 + n},pad=${"x".repeat(2000)}\n`,
  );
  for (const keeper of ["tac", "tail -n 1 -g k", "top -n 1 -f n -g k -a"]) {
    it(`does not keep the input alive: ${keeper}`, () => {
      const rebuild = ["put", '$* = {"k": $k, "n": 1}', "then"];
      const words = [...rebuild, ...keeper.split(" "), "then", "count"];
      expect(millrace(words, { input: input.join(""), env }).stdout).to.equal("count=40000\n");
    });
  }
});
