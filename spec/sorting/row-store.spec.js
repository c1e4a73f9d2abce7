import { once } from "node:events";
import { readdirSync, writeFileSync } from "node:fs";
import { Readable } from "node:stream";
import { expect } from "chai";
import { command, groupBy, MillraceError, parallel, tac } from "millrace";
import {
  collect,
  failureOf,
  itOnLinux,
  openFiles,
  textOf,
  until,
  useFolder,
} from "../support/streams.js";

const lines = (count, line) => Array.from({ length: count }, (_, n) => `${line(n)}\n`).join("");
const CSV = "k,n,note\n" + lines(3000, (n) => `${"abc"[n % 3]},${(n * 37) % 101}.50,"é ""${n}"""`);
const JSONL = lines(
  700,
  (n) =>
    `{"k":"${n % 7}","n":${n % 11}.0,"x${n % 5}":{"a":[1.50,null,true,"2",{}]},"big":9007199254740993}`,
);

describe("the row store", () => {
  const path = useFolder();
  const usualFolder = process.env.TMPDIR;
  beforeEach(() => {
    process.env.TMPDIR = path();
  });
  afterEach(() => {
    if (usualFolder === undefined) delete process.env.TMPDIR;
    else process.env.TMPDIR = usualFolder;
  });

  const chains = [
    "sort -f k -nr n",
    "tac",
    "group-by k",
    "group-by n",
    "sort --locale fr -r k",
    "unsparsify",
    "count-similar -g k",
    "fraction -f n",
    "shuffle",
    "put '$e = $n . [] + true' then tac then put '$nr = NR'",
  ];
  for (const verbs of chains) {
    it(`gives the same with and without spilling: ${verbs}`, async () => {
      for (const [format, input] of [
        ["csv", CSV],
        ["jsonl", JSONL],
      ]) {
        const run = (memoryLimit) =>
          textOf(
            input,
            command(`--i${format} --ojsonl --seed 1 ${verbs}`, { memoryLimit, onWarning() {} }),
          );
        const inMemory = await run(undefined);
        expect(await run("400K")).to.equal(inMemory);
        expect(await run("4K")).to.equal(inMemory);
      }
    });
  }

  for (const verbs of ["sort -f k -nr n", "tac", "group-by n", "group-like"]) {
    it(`gives the same from parts, in memory and on disk: ${verbs}`, async () => {
      writeFileSync(path("in.jsonl"), JSONL);
      const run = (options) => {
        const stages = `${verbs} then put '$nr = NR'`;
        return parallel([path("in.jsonl")], stages, { threads: 1, ...options }).toArray();
      };
      const whole = await run({});
      expect(whole).to.have.length(700);
      expect(await run({ partSize: 5000 })).to.eql(whole);
      expect(await run({ partSize: 150, memoryLimit: "4K" })).to.eql(whole);
    });
  }

  it("groups by more keys than it has memory for, in first-seen order", async () => {
    const key = (n) => (n * 7) % 1500;
    const records = Array.from({ length: 4500 }, (_, n) => ({ k: key(n), n }));
    const expected = records.toSorted((a, b) => (a.n % 1500) - (b.n % 1500));
    expect(await collect(records, groupBy({ fields: ["k"], memoryLimit: "8K" }))).to.eql(expected);
  });

  it("gives back what a program handed in", async () => {
    const error = new MillraceError("BAD_VALUE", "no");
    const record = (n) => ({
      n,
      text: "12",
      when: new Date(n),
      bytes: Buffer.of(n),
      error,
      inner: { url: new URL("file:///a") },
    });
    const records = Array.from({ length: 50 }, (_, n) => record(n));
    const output = await collect(records, tac({ memoryLimit: 1000 }));
    expect(output).to.eql(records.toReversed());
    expect(output[0].error).to.equal(error);
  });

  itOnLinux("keeps its file without a name, and closes it when destroyed", async () => {
    const stage = Readable.from(CSV.repeat(4)).pipe(command("--csv tac", { memoryLimit: "100K" }));
    await once(stage, "readable");
    expect(openFiles(path())).to.have.length(1);
    expect(readdirSync(path())).to.eql([]);
    stage.destroy();
    await until(() => openFiles(path()).length === 0);
  });

  it("names a temporary folder that cannot be used", async () => {
    process.env.TMPDIR = path("missing");
    const error = await failureOf(textOf(CSV, command("--csv tac", { memoryLimit: "4K" })));
    expect(error).to.include({ code: "IO_FAILED", file: path("missing") });
  });
});
