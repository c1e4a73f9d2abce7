import { spawn } from "node:child_process";
import { once } from "node:events";
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { gzipSync } from "node:zlib";
import { expect } from "chai";
import { count, follow, put, readCsv, readDkvp, readLog, windowed } from "millrace";
import { BRISK, catchUp, numberedLines } from "../../support/following.js";
import { CLI, failureOf, itOnLinux, openFiles, until, useFolder } from "../../support/streams.js";

describe("follow, with many files", () => {
  const path = useFolder();
  const add = (name, text) => appendFileSync(path(name), text);
  const sorted = (text) => text.split("\n").filter(Boolean).sort();
  const resume = (glob) => catchUp(path(glob), { checkpoint: path("place") });
  let source;
  afterEach(() => source?.destroy());

  /** Gives the array that fills with what comes out. */
  function start(paths, options, ...stages) {
    const output = [];
    source = follow(paths, { ...BRISK, ...options });
    const last = stages.reduce((stream, stage) => stream.pipe(stage), source);
    last.on("data", (chunk) => output.push(stages.length > 0 ? chunk : String(chunk)));
    return output;
  }

  it("takes paths and globs, leaves out what is excluded, and finds new files", async () => {
    mkdirSync(path("old"));
    for (const name of ["a.log", "debug.log", "old/b.log", "c.txt"]) add(name, `${name}\n`);
    const exclude = ["debug*", "**/old/**"];
    const output = start([path("**/*.log"), path("a.log"), path("c.txt")], { exclude });
    mkdirSync(path("new"));
    add("new/d.log", "d.log\n");
    await until(() => output.length === 3);
    expect(sorted(output.join(""))).to.eql(["a.log", "c.txt", "d.log"]);
    expect(source.files.map((file) => file.path)).to.have.members(
      ["a.log", "c.txt", "new/d.log"].map(path),
    );
  });

  it("takes a name with brackets as it stands, and never its own checkpoint", async () => {
    add("a[1].log", "1\n");
    expect((await resume("a[1].log")).output).to.equal("1\n");
    add("a[1].log", "2\n");
    expect((await resume("*")).output).to.equal("2\n");
  });

  it("keeps headers, names, numbers and lines apart", async () => {
    add("a.csv", "x\n1\n");
    add("b.csv", "y\n2\n");
    const where = put('$at = splitax(FILENAME, "/")[-1] . ":" . FNR . ":" . NR');
    const bad = [];
    const reader = readCsv({
      skipBadRecords: true,
      onBadRecord: (error) => bad.push(error),
      onWarning() {},
    });
    const output = start(path("*.csv"), {}, reader, where);
    await until(() => output.length === 2);
    add("a.csv", "3\n4,5\n");
    await until(() => output.length === 3 && bad.length === 1);
    expect(output).to.eql([
      { x: 1, at: "a.csv:1:1" },
      { y: 2, at: "b.csv:1:2" },
      { x: 3, at: "a.csv:2:3" },
    ]);
    expect(bad[0]).to.include({ file: path("a.csv"), line: 4 });
  });

  it("joins stack traces file by file", async () => {
    add("a.log", "A\n");
    add("b.log", "B\n");
    const reader = readLog({
      pattern: "(?<text>.*)",
      multilineStart: "^\\S",
      multilineTimeout: "1h",
    });
    const output = start(path("*.log"), {}, reader);
    await until(() => source.counts.recordsOut === 2);
    add("a.log", " a\n");
    add("b.log", " b\n");
    source.stop();
    await once(reader, "end");
    expect(output).to.eql([{ text: "A\n a" }, { text: "B\n b" }]);
  });

  for (const [glob, rotated] of [
    ["app.log*", "app.log.1"],
    ["*.log", "app-2026-03-02.log"],
    ["*.log", "yesterday.log"],
  ]) {
    it(`does not read ${rotated} again, though it matches ${glob}`, async () => {
      add("app.log", "1\n");
      const output = start(path(glob), { checkpoint: path("place") });
      await until(() => output.length === 1);
      add("app.log", "2\n");
      renameSync(path("app.log"), path(rotated));
      add("app.log", "3\n");
      await until(() => output.length === 3);
      add(rotated, "4\n");
      await until(() => output.length === 4);
      source.stop();
      await once(source, "close");
      expect(output.join("")).to.equal("1\n2\n3\n4\n");
      expect(await resume(glob)).to.eql({ output: "", warnings: [] });
    });

    it(`does not read ${rotated} again if it got that name while nobody looked`, async () => {
      add("app.log", "1\n");
      await resume(glob);
      add("app.log", "2\n");
      renameSync(path("app.log"), path(rotated));
      add("app.log", "3\n");
      expect(await resume(glob)).to.eql({ output: "2\n3\n", warnings: [] });
      expect(await resume(glob)).to.eql({ output: "", warnings: [] });
    });
  }

  it("reads the rotated files that match at the first start, oldest first", async () => {
    add("app.log", "3\n");
    add("app.log.1", "2\n");
    add("app.log.2.gz", gzipSync("1\n"));
    expect((await resume("app.log*")).output).to.equal("1\n2\n3\n");
    expect((await resume("app.log*")).output).to.equal("");
  });

  it("still reads those after a crash at the very start, and another rotation", async () => {
    const time = Math.floor(Date.now() / 1000) - 60.5;
    for (const [name, text] of [
      ["app.log.1", "1\n"],
      ["app.log", "2\n"],
    ]) {
      add(name, text);
      utimesSync(path(name), time, time);
    }
    source = follow(path("app.log*"), { checkpoint: path("place") });
    await until(() => existsSync(path("place")));
    source.destroy();
    renameSync(path("app.log.1"), path("app.log.2"));
    renameSync(path("app.log"), path("app.log.1"));
    add("app.log", "3\n");
    expect(await resume("app.log*")).to.eql({ output: "1\n2\n3\n", warnings: [] });
  });

  it("reads a rotated file that has the inode of another log's deleted file", async () => {
    add("a.log", "");
    add("b.log", "b\n");
    await resume("*.log");
    renameSync(path("b.log"), path("b.log.1"));
    add("a.log.1.gz", gzipSync("a1\n"));
    add("a.log", "a2\n");
    // No file system can be made to use an inode again, so the checkpoint is changed instead.
    const saved = JSON.parse(readFileSync(path("place"), "utf8"));
    const inode = String(statSync(path("a.log.1.gz"), { bigint: true }).ino);
    Object.assign(saved.logs[1].files[0], { inode, created: undefined });
    saved.logs[0].since -= 1000;
    writeFileSync(path("place"), JSON.stringify(saved));
    expect((await resume("*.log")).output).to.equal("a1\na2\n");
  });

  it("reads a file once that matches under two names", async () => {
    add("a.log", "1\n");
    symlinkSync(path("a.log"), path("current.log"));
    expect((await resume("*.log")).output).to.equal("1\n");
  });

  it("does not let a busy file starve the others, and tells how far it is behind", async () => {
    const busy = numberedLines(1, 300_000);
    add("a.log", busy);
    add("b.log", "quiet\n");
    source = follow(path("*.log"));
    expect(source.bytesBehind).to.equal(busy.length + 6);
    for await (const chunk of source) if (chunk.includes("quiet")) break;
    expect(source.files[0].bytesBehind).to.be.above(busy.length / 2);
    expect(source.files[1]).to.eql({ path: path("b.log"), bytesBehind: 0 });
  });

  it("keeps windows open for a file whose backlog is read more slowly", async () => {
    const lines = (step) => numberedLines(0, 20000 / step - 1).replace(/\d+/g, (n) => n * step);
    add("dense.log", lines(1));
    add("sparse.log", lines(100));
    const windows = windowed({ every: "1000s", timeField: "n" }, count);
    const { output } = await catchUp(path("*.log"), {}, readDkvp(), windows);
    expect(output.map((record) => record.count)).to.eql(Array(20).fill(1010));
  });

  itOnLinux("follows a thousand files with few descriptors, through rotation too", async () => {
    for (let n = 0; n < 1000; n++) writeFileSync(path(`${n}x.log`), `${n}\n`);
    const output = start(path("*.log"));
    await until(() => output.length === 1000);
    expect(openFiles(path()).length).to.be.at.most(128);
    const closed = path("0x.log");
    expect(openFiles(closed)).to.eql([]);
    writeFileSync(`${closed}.1.gz`, gzipSync("0\nold\n"));
    writeFileSync(`${closed}.new`, "new\n");
    rmSync(closed);
    renameSync(`${closed}.new`, closed);
    await until(() => output.length === 1002);
    expect(output.slice(1000)).to.eql(["old\n", "new\n"]);
  });

  it("refuses no paths, and framing on a followed file", async () => {
    expect(() => follow([])).to.throw("no path");
    add("a.log", "1\n");
    const error = await failureOf(catchUp(path("a.log"), {}, readDkvp({ framing: "octets" })));
    expect(error.code).to.equal("BAD_OPTION");
  });

  it("is --follow too, where --no-drain leaves a window to the next start", async () => {
    const run = async (...flags) => {
      const words = ["--icsv", "--ojsonl", "--follow", "--checkpoint", path("place"), ...flags];
      const verb = ["windowed", "--every", "10s", "--time-field", "t", "stats1 -a count -f t"];
      const child = spawn(process.execPath, [CLI, ...words, ...verb, path("*.csv")]);
      let text = "";
      child.stdout.on("data", (chunk) => (text += chunk)).once("data", () => child.kill("SIGTERM"));
      expect(await once(child, "close")).to.eql([0, null]);
      return text.match(/\d+(?=})/g).map(Number);
    };
    add("a.csv", "t,x\n1,a\n11,a\n");
    add("b.csv", "x,t\nb,2\nb,12\n");
    expect(await run("--no-drain")).to.eql([2]);
    add("a.csv", "13,a\n21,a\n");
    add("b.csv", "b,22\n");
    expect((await run()).slice(-2)).to.eql([3, 2]);
  });
});
