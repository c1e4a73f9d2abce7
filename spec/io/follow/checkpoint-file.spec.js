import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { expect } from "chai";
import { follow } from "millrace";
import { catchUp, savedLine } from "../../support/following.js";
import { CLI, failureOf, fixture, millrace, until, useFolder } from "../../support/streams.js";

describe("the checkpoint's file", () => {
  const path = useFolder();
  const resume = (options) => catchUp(path("log"), { checkpoint: path("place"), ...options });
  beforeEach(() => writeFileSync(path("log"), "n=1\nn=2\nn=3\n"));

  it("is written at the start, so that a crash does not move the end that was asked for", async () => {
    const source = follow(path("log"), { checkpoint: path("place"), from: "end" });
    await until(() => savedLine(path("place")) !== undefined);
    source.destroy();
    writeFileSync(path("log"), "n=4\n", { flag: "a" });
    expect((await resume({ from: "end" })).output).to.equal("n=4\n");
  });

  it("opens as version 1", async () => {
    // The released code wrote it after the first two lines. Only the inode cannot be checked out.
    const text = readFileSync(fixture("checkpoint-v1.json"), "utf8");
    const { ino } = statSync(path("log"), { bigint: true });
    writeFileSync(path("place"), text.replace(/"inode":"\d+"/, `"inode":"${ino}"`));
    expect(await resume()).to.eql({ output: "n=3\n", warnings: [] });
  });

  it("is a clear error when it is damaged, and stays as it is", async () => {
    await resume();
    const whole = readFileSync(path("place"), "utf8");
    for (const text of ["", whole.slice(0, 90), "null", whole.replace('"offset":', '"offset":-')]) {
      writeFileSync(path("place"), text);
      const error = await failureOf(resume());
      expect(error.message).to.contain(`${path("place")}: the checkpoint is damaged`);
      expect(readFileSync(path("place"), "utf8")).to.equal(text);
    }
  });

  it("is refused to a second daemon, and free at once when the first is killed", async () => {
    const words = ["--follow", "--checkpoint", path("place"), "cat", path("log")];
    const first = spawn(process.execPath, [CLI, ...words]);
    await once(first.stdout, "data");
    const second = millrace(words);
    first.kill("SIGKILL");
    await once(first, "close");
    expect(second).to.include({ status: 1, stdout: "" });
    expect(second.stderr).to.contain(`in use by another follower (process ${first.pid} on`);
    writeFileSync(path("log"), "n=4\n", { flag: "a" });
    expect((await resume()).output).to.contain("n=4\n");
  });

  it("is refused to a second follower in the same process", async () => {
    const first = follow(path("log"), { checkpoint: path("place") });
    expect((await failureOf(resume())).message).to.contain("in use by another follower");
    first.destroy();
  });

  it("goes by the age of the lock where its owner is on another machine", async () => {
    writeFileSync(path("place.lock"), JSON.stringify({ host: "elsewhere", pid: 1 }));
    const [later, earlier] = [3600, -60].map((seconds) => Date.now() / 1000 + seconds);
    utimesSync(path("place.lock"), later, later);
    expect((await failureOf(resume())).message).to.contain("process 1 on elsewhere");
    utimesSync(path("place.lock"), earlier, earlier);
    expect((await resume()).output).to.equal("n=1\nn=2\nn=3\n");
  });
});
