import { spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { gunzipSync, gzipSync, deflateSync, inflateSync } from "node:zlib";
import { expect } from "chai";
import { CLI, useFolder } from "../../support/streams.js";
import { runHere } from "../in-process.js";

describe("-I", () => {
  const inFolder = useFolder();
  const write = (name, contents) => fs.writeFileSync(inFolder(name), contents);
  const read = (name) => fs.readFileSync(inFolder(name), "utf8");
  const inPlace = (words) => runHere(`-I ${words}`, { cwd: inFolder() });

  it("gives each file fresh verbs and a header, and keeps prints and colours out", async () => {
    write("a", "x\n1\n2\n");
    write("b", "x\n3\n4\n");
    const { stdout } = await inPlace("-C --csv head -n 1 then put 'print $x' a b");
    expect([read("a"), read("b"), stdout]).to.deep.equal(["x\n1\n", "x\n3\n", "1\n3\n"]);
  });

  it("keeps the mode, and a link", async () => {
    write("a", "x=1\n");
    fs.chmodSync(inFolder("a"), 0o640);
    fs.symlinkSync("a", inFolder("link"));
    await inPlace("rename x,y link");
    expect(read("a")).to.equal("y=1\n");
    expect(fs.statSync(inFolder("a")).mode & 0o777).to.equal(0o640);
    expect(fs.readlinkSync(inFolder("link"))).to.equal("a");
  });

  it("keeps gzip and zlib, also where the name does not tell", async () => {
    write("packed", gzipSync("x=1\n"));
    write("b.z", deflateSync("x=2\n"));
    await inPlace("rename x,y packed b.z");
    expect(String(gunzipSync(fs.readFileSync(inFolder("packed"))))).to.equal("y=1\n");
    expect(String(inflateSync(fs.readFileSync(inFolder("b.z"))))).to.equal("y=2\n");
  });

  it("drops the bad lines of a log when it is asked to", async () => {
    write("a", "1\noops\n");
    await inPlace("--ilog '^(?<x>\\d)$' --skip-bad-records cat a");
    expect(read("a")).to.equal("x=1\n");
  });

  it("empties a file when no record is left", async () => {
    write("a", "x=1\n");
    await inPlace("nothing a");
    expect(read("a")).to.equal("");
  });

  for (const [words, message] of [
    ["rename x,y a b.bz2", "bzip2 can be read, but not written"],
    ["rename x,y a missing", "no such file"],
    ["--prepipe cat rename x,y a", "--prepipe"],
    ["rename x,y", "needs input files"],
    ["--jsonl rename x,y broken a", "line 2"],
    ["--ilog '^(?<x>oops)$' cat broken", "line 1: the line does not match"],
    ["rename x,y table", "left as it was"],
  ]) {
    it(`changes nothing for ${words}`, async () => {
      const files = {
        a: "x=1\n",
        "b.bz2": "BZh91AY&SY",
        broken: '{"x":1}\noops\n',
        table: "x,z\n1,2\n3,4\n",
      };
      for (const [name, contents] of Object.entries(files)) write(name, contents);
      const { status, stderr } = await inPlace(words);
      expect(status).to.equal(1);
      expect(stderr).to.include(message);
      expect(
        Object.fromEntries(fs.readdirSync(inFolder()).map((name) => [name, read(name)])),
      ).to.deep.equal(files);
    });
  }

  it("leaves the old file and no other when it is interrupted", async () => {
    write("a", "x=1\n");
    const watcher = fs.watch(inFolder());
    const child = spawn(process.execPath, [
      CLI,
      "--norc",
      "-I",
      "repeat",
      "-n",
      "1000000000",
      inFolder("a"),
    ]);
    await once(watcher, "change");
    watcher.close();
    child.kill("SIGINT");
    expect(await once(child, "exit")).to.deep.equal([null, "SIGINT"]);
    expect([fs.readdirSync(inFolder()), read("a")]).to.deep.equal([["a"], "x=1\n"]);
  });
});
