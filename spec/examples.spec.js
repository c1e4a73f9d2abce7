import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, cpSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect } from "chai";
import { fixture, until, useFolder } from "./support/streams.js";

const inProject = (name) => fileURLToPath(new URL(`../${name}`, import.meta.url));
const node = (...words) => execFileSync(process.execPath, words, { encoding: "utf8" });

describe("the examples", () => {
  const path = useFolder();

  it("pipeline.js prints a table", () => {
    expect(node(inProject("examples/pipeline.js"))).to.match(/\| Åsa Lind +\| 2 +\| 509\.25 +\|/);
  });

  it("gulpfile.js builds under gulp's own command", () => {
    for (const name of ["a", "b"]) cpSync(fixture("orders.csv"), path(`data/${name}.csv`));
    symlinkSync(inProject("node_modules"), path("node_modules"));
    node(
      inProject("node_modules/gulp/bin/gulp.js"),
      "-f",
      inProject("examples/gulpfile.js"),
      "--cwd",
      path(),
    );
    expect(readdirSync(path("build"))).to.eql([
      "a.json",
      "a.jsonl",
      "b.json",
      "b.jsonl",
      "counts.csv",
    ]);
    expect(JSON.parse(readFileSync(path("build/b.json"), "utf8"))[0]).to.include({
      quantity: 81.25,
    });
    expect(readFileSync(path("build/counts.csv"), "utf8")).to.equal(
      "filename,count\ndata/a.csv,8\ndata/b.csv,8\n",
    );
  });

  it("daemon.js serves its counts", async () => {
    cpSync(fixture("access.log"), path("access.log"));
    const daemon = spawn(process.execPath, [inProject("examples/daemon.js"), path("access.log")]);
    let messages = "";
    daemon.stderr.on("data", (chunk) => (messages += chunk));
    await once(daemon.stdout, "data");
    await until(() => messages.includes("/metrics"));
    const text = await (await fetch(/http:\S+/.exec(messages)[0])).text();
    daemon.kill("SIGTERM");
    expect(await once(daemon, "close")).to.eql([0, null]);
    expect(text).to.contain('millrace_records_in_total{stage="summarize"} 5\n');
    expect(text).to.contain(`millrace_behind_bytes{file="${path("access.log")}"} 0\n`);
  });

  it("daemon.js writes each window as it closes, flushes on a signal, and goes on after a restart", async () => {
    async function runUntilFirstWindow() {
      const daemon = spawn(process.execPath, [inProject("examples/daemon.js"), path("access.log")]);
      let output = "";
      daemon.stdout.on("data", (chunk) => (output += chunk));
      await until(() => output !== "");
      daemon.kill("SIGTERM");
      expect(await once(daemon, "close")).to.eql([0, null]);
      const windows = output
        .trim()
        .split("\n")
        .map((line) => JSON.parse(line));
      return windows.map(
        (window) => `${window.window_start.slice(11, 16)} ${window.status} ${window.bytes_sum}`,
      );
    }

    cpSync(fixture("access.log"), path("access.log"));
    expect(await runUntilFirstWindow()).to.eql([
      "09:15 200 7168",
      "09:15 404 153",
      "09:16 500 312",
      "09:16 200 640",
    ]);
    appendFileSync(
      path("access.log"),
      readFileSync(fixture("access.log"), "utf8").replaceAll(":09:", ":10:"),
    );
    expect(await runUntilFirstWindow()).to.eql([
      "10:15 200 7168",
      "10:15 404 153",
      "10:16 500 312",
      "10:16 200 640",
    ]);
  });
});
