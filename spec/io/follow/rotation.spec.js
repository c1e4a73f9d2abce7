// What a follower finds of the files that were rotated behind its back.
import { once } from "node:events";
import {
  appendFileSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  statSync,
} from "node:fs";
import { renameSync, rmdirSync, rmSync, truncateSync, utimesSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect } from "chai";
import { follow, readCsv } from "millrace";
import { BRISK, catchUp, numberedLines } from "../../support/following.js";
import { failureOf, fixture, until, useFolder } from "../../support/streams.js";

describe("follow, after rotation", () => {
  const path = useFolder();
  const log = (suffix = "") => path(`app.log${suffix}`);
  const resume = (...stages) => catchUp(log(), { checkpoint: path("place") }, ...stages);

  /** Writes files that were last changed a minute apart, and all before now. */
  let minutes;
  beforeEach(() => (minutes = -100));
  function write(file, text) {
    writeFileSync(file, file.endsWith(".gz") ? gzipSync(text) : text);
    const time = new Date(Date.now() + ++minutes * 60_000);
    utimesSync(file, time, time);
  }

  for (const [style, names] of Object.entries({
    counts: ["app.log.4.gz", "app.log.3.gz", "app.log.2.gz", "app.log.1"],
    dates: ["app.log-20260301.gz", "app.log-20260302.gz", "app.log-20260303", "app.log-20260304"],
    "dates before the extension": ["01.log.gz", "02.log.gz", "03.log", "04.log"].map(
      (end) => `app-2026-03-${end}`,
    ),
    "counts that go up": ["app-8.log.gz", "app-9.log.gz", "app-10.log.gz", "app-11.log.gz"],
  })) {
    it(`reads the rest of its file and all after it, in order, by names with ${style}`, async () => {
      write(log(".9.gz"), "n=history\n");
      write(log(), numberedLines(1, 30000));
      await resume();
      rmSync(log());
      write(path(names[0]), numberedLines(1, 30002));
      for (const [index, name] of names.slice(1).entries()) write(path(name), `n=${30003 + index}`);
      write(log(), "n=30006\n");
      write(path("app-error.log"), "n=other\n");
      expect(await resume()).to.eql({ output: numberedLines(30001, 30006), warnings: [] });
      expect(await resume()).to.eql({ output: "", warnings: [] });
    });
  }

  it("reads more rotated files than it may have open", async () => {
    write(log(), "n=0\n");
    await resume();
    renameSync(log(), log(".301"));
    for (let n = 1; n <= 300; n++) writeFileSync(log(`.${301 - n}.gz`), gzipSync(`n=${n}\n`));
    expect((await resume()).output).to.equal(numberedLines(1, 300));
  });

  it("gives each CSV file its own header, also the one that it takes up in the middle", async () => {
    write(log(), "a,b\n1,2\n");
    await resume(readCsv());
    rmSync(log());
    write(log(".1.gz"), "a,b\n1,2\n3,4\n");
    write(log(), "b,c\n5,6\n");
    expect((await resume(readCsv())).output).to.eql([
      { a: 3, b: 4 },
      { b: 5, c: 6 },
    ]);
    appendFileSync(log(), "7\n");
    const error = await failureOf(resume(readCsv()));
    expect(error).to.include({ file: log(), line: 3 });
  });

  it("tells apart files that start with the same header", async () => {
    write(log(), "a\n");
    await resume(readCsv());
    rmSync(log());
    write(log(".2.gz"), "a\n1\n");
    write(log(".1.gz"), "a\n2\n");
    expect((await resume(readCsv())).output).to.eql([{ a: 1 }, { a: 2 }]);
  });

  for (const before of ["", "n=0\n"]) {
    it(`reads the copy after copytruncate at offset ${before.length}, and warns`, async () => {
      write(log(), before);
      await resume();
      appendFileSync(log(), "n=1\n");
      copyFileSync(log(), log(".1"));
      truncateSync(log());
      appendFileSync(log(), "n=2\n");
      const { output, warnings } = await resume();
      expect(output).to.equal("n=1\nn=2\n");
      expect(warnings).to.have.length(1);
      expect(warnings[0]).to.contain("lines may have been missed");
    });
  }

  it("finds a file that it knew as empty, when that is compressed before its turn", async () => {
    write(log(".1"), "n=0\n");
    write(log(), "");
    const first = follow(log("*"), { checkpoint: path("place") });
    await until(() => existsSync(path("place")));
    first.destroy();
    renameSync(log(".1"), log(".2"));
    write(log(), "n=1\n");
    renameSync(log(), log(".1"));
    write(log(), "n=2\n");

    // This run finds both rotated files, and stops when it has read the older.
    const second = follow(log(), { checkpoint: path("place") });
    second.on("data", () => second.stop({ drain: false }));
    await once(second, "close");
    const { mtime } = statSync(log(".1"));
    rmSync(log(".1"));
    writeFileSync(log(".1.gz"), gzipSync("n=1\n"));
    utimesSync(log(".1.gz"), mtime, mtime);
    expect(await resume()).to.eql({ output: "n=1\nn=2\n", warnings: [] });
  });

  it("warns of an empty file that was filled and emptied, with no copy in sight", async () => {
    write(log(), "");
    await resume();
    appendFileSync(log(), "n=1\n");
    truncateSync(log());
    expect((await resume()).warnings.join()).to.contain("lines may have been missed");
  });

  it("does not read a copy of the file that it follows, nor a gzip file that is being written", async () => {
    write(log(), "");
    await resume();
    renameSync(log(), log(".2"));
    write(log(".2"), "n=1\n");
    writeFileSync(log(".2.gz"), gzipSync("n=1\n").subarray(0, 12));
    write(log(), "n=2\n");
    copyFileSync(log(), log(".1"));
    expect(await resume()).to.eql({ output: "n=1\nn=2\n", warnings: [] });
  });

  it("warns of a file that is gone, and of one that is damaged", async () => {
    write(log(), "n=1\n");
    await resume();
    mkdirSync(path("archive"));
    renameSync(log(), path("archive/app.log"));
    writeFileSync(log(".1.gz"), "no gzip");
    writeFileSync(log(), "n=3\n");
    const { output, warnings } = await resume();
    expect(output).to.equal("n=3\n");
    expect(warnings).to.have.length(2);
    expect(warnings[0]).to.match(/app.log.1.gz: cannot read.*may have been missed/);
    expect(warnings[1]).to.match(/app.log: .* is gone, so lines may have been missed/);
  });

  it("warns of a new file that xz has compressed, and not of one that it has read", async () => {
    const resumeAll = () => catchUp(log("*"), { checkpoint: path("place") });
    write(log(".3.xz"), "history");
    write(log(), "n=1\n");
    expect((await resumeAll()).output).to.equal("n=1\n");
    renameSync(log(), log(".2"));
    write(log(".1.xz"), "unseen");
    write(log(), "n=3\n");
    const { output, warnings } = await resumeAll();
    expect(output).to.equal("n=3\n");
    expect(warnings).to.have.length(1);
    expect(warnings[0]).to.match(/app.log.1.xz: .*compression.*may have been missed/);

    renameSync(log(".2"), log(".2.xz"));
    renameSync(log(), log(".1"));
    write(log(), "n=4\n");
    expect(await resumeAll()).to.eql({ output: "n=4\n", warnings: [] });
  });

  it("tries again when the successor cannot be read for a while", async () => {
    write(log(), "n=1\n");
    let text = "";
    const warnings = [];
    const source = follow(log(), { ...BRISK, onWarning: ({ message }) => warnings.push(message) });
    source.on("data", (chunk) => (text += chunk));
    renameSync(log(), log(".1"));
    // Root may read any file, so a folder stands for one that cannot be opened.
    mkdirSync(log());
    await until(() => warnings.length > 0);
    rmdirSync(log());
    writeFileSync(log(), "n=2\n");
    await until(() => text === "n=1\nn=2\n");
    source.destroy();
    expect(warnings).to.have.length(1);
    expect(warnings[0]).to.contain("tried again");
  });

  it("goes on from a checkpoint of version 1", async () => {
    // The released code wrote it for a file of these two lines.
    write(log(".1.gz"), "n=1\nn=2\nn=3\n");
    write(log(), "n=4\n");
    copyFileSync(fixture("checkpoint-v1.json"), path("place"));
    expect(await resume()).to.eql({ output: "n=3\nn=4\n", warnings: [] });
    expect(JSON.parse(readFileSync(path("place"), "utf8")).version).to.equal(2);
  });
});
