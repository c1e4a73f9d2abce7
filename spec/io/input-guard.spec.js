import { spawnSync } from "node:child_process";
import { closeSync, openSync, readFileSync, writeFileSync } from "node:fs";
import { expect } from "chai";
import { CLI, useFolder } from "../support/streams.js";

const INPUT = "a=1\na=2\n";

describe("a file that a job reads", () => {
  const path = useFolder();
  beforeEach(() => writeFileSync(path("in"), INPUT));

  /** Runs Node with the file as its standard input, as `< in` does in a shell. */
  function expectRefusal(...words) {
    const input = openSync(path("in"));
    const options = { cwd: path(), stdio: [input, "pipe", "pipe"], encoding: "utf8" };
    const { status, stderr } = spawnSync(process.execPath, words, { ...options, timeout: 20_000 });
    closeSync(input);
    expect(status).to.equal(1);
    expect(stderr).to.match(/same pipeline reads|would overwrite the input/);
    expect(readFileSync(path("in"), "utf8")).to.equal(INPUT);
  }

  for (const words of [
    ["tee", "in"],
    ["put", 'tee > "in", $*'],
    ["--rejects", "in", "cat"],
    ["--follow", "tee", "in"],
    ["--follow", "tee", "in", "in"],
    ["windowed", "-n", "1", "tee in", "in"],
  ]) {
    it(`is not overwritten by ${words.join(" ")}`, () => expectRefusal(CLI, ...words));
  }

  it("is not overwritten by a program that pipes process.stdin", () => {
    const program = `
      import { pipeline } from "node:stream/promises";
      import { readDkvp, writeToFile } from "${import.meta.resolve("millrace")}";
      await pipeline(process.stdin, readDkvp(), writeToFile("in", { format: "csv" }));`;
    expectRefusal("--input-type=module", "-e", program);
  });
});
