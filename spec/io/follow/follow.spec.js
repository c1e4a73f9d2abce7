import { execFileSync } from "node:child_process";
import { once } from "node:events";
import {
  appendFileSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import { follow, head, put, readDkvp, tac } from "millrace";
import {
  collect,
  failureOf,
  itOnLinux,
  openFiles,
  until,
  useFolder,
} from "../../support/streams.js";

describe("follow", () => {
  const path = useFolder();
  const log = (suffix = "") => path(`app.log${suffix}`);

  function start(options) {
    const source = follow(log(), { interval: 5, onWarning() {}, ...options });
    let text = "";
    source.on("data", (chunk) => (text += chunk));
    return {
      reaches: (expected) => until(() => text === expected),
      async stop() {
        source.stop();
        await once(source, "close");
        return text;
      },
    };
  }

  it("reads from the start, and holds back a line until it is whole", async () => {
    writeFileSync(log(), "1\n2");
    const follower = start();
    await follower.reaches("1\n");
    appendFileSync(log(), "2\n3");
    expect(await follower.stop()).to.equal("1\n22\n");
  });

  it("reads from the end, with the line that is being written", async () => {
    writeFileSync(log(), "1\n2");
    const follower = start({ from: "end" });
    appendFileSync(log(), "2\n");
    expect(await follower.stop()).to.equal("22\n");
  });

  it("waits for a file that does not exist yet", async () => {
    const follower = start({ from: "end" });
    await sleep(20);
    writeFileSync(log(), "1\n");
    await follower.reaches("1\n");
    await follower.stop();
  });

  it("gets the lines that a writer adds to a renamed file before it reopens", async () => {
    writeFileSync(log(), "1\n");
    const follower = start();
    await follower.reaches("1\n");
    renameSync(log(), log(".1"));
    writeFileSync(log(), "");
    await sleep(30);
    appendFileSync(log(".1"), "2\n3");
    appendFileSync(log(), "4\n");
    await follower.reaches("1\n2\n3\n4\n");
    appendFileSync(log(".1"), "5\n");
    expect(await follower.stop()).to.equal("1\n2\n3\n4\n5\n");
  });

  it("loses no file that is rotated away while nobody reads", async () => {
    writeFileSync(log(), "1\n");
    const source = follow(log(), { interval: 5 });
    for (const line of ["2\n", "3\n"]) {
      rmSync(log());
      writeFileSync(log(), line);
      await sleep(40);
    }
    source.stop();
    expect(Buffer.concat(await source.toArray()).toString()).to.equal("1\n2\n3\n");
  });

  it("starts again after truncation, even if the file has grown back", async () => {
    writeFileSync(log(), "1\n");
    const follower = start();
    await follower.reaches("1\n");
    writeFileSync(log(), "22\n33\n");
    expect(await follower.stop()).to.equal("1\n22\n33\n");
  });

  it("gives the lines of a file that was truncated just before the stop", async () => {
    writeFileSync(log(), "111\n");
    const follower = start();
    await follower.reaches("111\n");
    writeFileSync(log(), "2\n");
    expect(await follower.stop()).to.equal("111\n2\n");
  });

  it("passes over the hole that a writer leaves when it does not append", async () => {
    writeFileSync(log(), "1\n");
    const follower = start();
    await follower.reaches("1\n");
    writeFileSync(log(), `${"\0".repeat(70000)}2\n`);
    expect(await follower.stop()).to.equal("1\n2\n");
  });

  it("lets later stages flush when stopped", async () => {
    writeFileSync(log(), "a=1\na=2\n");
    const source = follow(log());
    const records = collect(source, readDkvp(), tac());
    source.stop();
    expect(await records).to.eql([{ a: 2 }, { a: 1 }]);
  });

  itOnLinux("closes when a head has enough, and leaves the checkpoint at the start", async () => {
    writeFileSync(log(), "a=1\na=2\n");
    const source = follow(log(), { interval: 5, checkpoint: path("place") });
    expect(await collect(source, readDkvp(), head({ count: 1 }))).to.eql([{ a: 1 }]);
    await until(() => openFiles(path()).length === 0);
    expect(await start({ checkpoint: path("place") }).stop()).to.equal("a=1\na=2\n");
  });

  it("fails on a folder", async () => {
    expect((await failureOf(follow(path()).toArray())).message).to.contain("it is a folder");
  });

  itOnLinux("fails on a named pipe, without waiting for its writer", async () => {
    execFileSync("mkfifo", [log()]);
    expect((await failureOf(follow(log()).toArray())).message).to.contain("not a plain file");
    expect(openFiles(path())).to.eql([]);
  });

  it("refuses a compressed file", () => {
    expect(() => follow(log(".gz"))).to.throw("is compressed");
  });

  describe("with a checkpoint", () => {
    const run = (options) => start({ checkpoint: path("place"), from: "end", ...options }).stop();

    beforeEach(async () => {
      writeFileSync(log(), "1\n2");
      expect(await run({ from: "start" })).to.equal("1\n");
    });

    it("goes on at the next line", async () => {
      appendFileSync(log(), "2\n3\n");
      expect(await run()).to.equal("22\n3\n");
      expect(await run()).to.equal("");
    });

    it("stays where it was if a later stage fails to flush", async () => {
      appendFileSync(log(), "\n");
      const source = follow(log(), { checkpoint: path("place") });
      const failed = failureOf(collect(source, readDkvp(), put("end { asserting_null(1) }")));
      source.stop();
      await failed;
      expect(await run()).to.equal("2\n");
    });

    it("stays where it was if a slow sink fails in the end", async () => {
      appendFileSync(log(), "\n");
      const source = follow(log(), { checkpoint: path("place") });
      const sink = new Writable({
        objectMode: true,
        write: (_, __, done) => setTimeout(done, 30, new Error("no room")),
      });
      source.stop();
      await failureOf(pipeline(source, readDkvp(), sink));
      expect(await run()).to.equal("2\n");
    });

    it("is saved by the time that pipeline is done", async () => {
      appendFileSync(log(), "\n");
      const source = follow(log(), { checkpoint: path("place") });
      source.stop();
      expect(await collect(source, readDkvp(), tac())).to.eql([{ 1: 2 }]);
      expect(await run()).to.equal("");
    });

    it("finds a file that was rotated in the meantime", async () => {
      appendFileSync(log(), "\n");
      renameSync(log(), log(".1"));
      writeFileSync(log(), "3\n");
      expect(await run()).to.equal("2\n3\n");
    });

    it("finds it beside a link that leads nowhere", async () => {
      symlinkSync("a-loop", path("a-loop"));
      appendFileSync(log(), "\n");
      renameSync(log(), log(".1"));
      expect(await run()).to.equal("2\n");
    });

    it("finds it in the folder that the followed link leads to", async () => {
      mkdirSync(path("real"));
      appendFileSync(log(), "\n");
      renameSync(log(), path("real/0.log.1"));
      writeFileSync(path("real/0.log"), "3\n");
      symlinkSync(path("real/0.log"), log());
      expect(await run()).to.equal("2\n3\n");
    });

    for (const [name, expected] of [
      ["app-1.log", "old\nnew\n"],
      ["notes.txt", "new\n"],
      ["app.log.2.gz", "new\n"],
    ]) {
      it(`goes by the name ${name} where it has the inode of a file that was empty`, async () => {
        writeFileSync(log(), "");
        await run({ onWarning() {} });
        writeFileSync(log(), "old\n");
        renameSync(log(), path(name));
        writeFileSync(log(), "new\n");
        expect(await run({ onWarning() {} })).to.equal(expected);
      });
    }

    it("loses no line of a file that is rewritten while later stages flush", async () => {
      const source = follow(log(), { checkpoint: path("place") });
      const sink = new Writable({
        write: (_, __, done) => done(),
        final(done) {
          writeFileSync(log(), "7\n8\n");
          done();
        },
      });
      source.stop();
      await pipeline(source, sink);
      expect(await run({ onWarning() {} })).to.equal("7\n8\n");
    });

    it("goes on after a line of several reads, and before an unfinished one", async () => {
      const long = "x".repeat(70000);
      appendFileSync(log(), `${long}\n${long}`);
      expect(await run()).to.equal(`2${long}\n`);
      appendFileSync(log(), "\n");
      expect(await run()).to.equal(`${long}\n`);
    });

    it("fails, and leaves no temporary file, if it cannot be saved", async () => {
      const source = follow(log(), { checkpoint: path("other") });
      mkdirSync(path("other"));
      source.stop();
      expect((await failureOf(collect(source))).message).to.contain("cannot write the checkpoint");
      expect(readdirSync(path())).to.eql(["app.log", "other", "place"]);
    });

    it("warns, and starts over, if the file was rewritten", async () => {
      const warnings = [];
      writeFileSync(log(), "7\n8\n");
      expect(await run({ onWarning: (warning) => warnings.push(warning.message) })).to.equal(
        "7\n8\n",
      );
      expect(warnings.join()).to.contain("lines may have been missed");
    });

    it("writes version 2, and refuses a version that it does not know", async () => {
      const saved = JSON.parse(readFileSync(path("place"), "utf8"));
      expect(saved).to.nested.include({ version: 2, "logs[0].files[0].offset": 2 });
      writeFileSync(path("place"), JSON.stringify({ ...saved, version: 3 }));
      const error = await failureOf(follow(log(), { checkpoint: path("place") }).toArray());
      expect(error.message).to.contain("has version 3, and this millrace reads versions 1 to 2");
    });
  });
});
