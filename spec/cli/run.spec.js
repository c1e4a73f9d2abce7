import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { closeSync, existsSync, openSync, readFileSync, writeFileSync } from "node:fs";
import { expect } from "chai";
import { CLI, fixture, millrace, useFolder } from "../support/streams.js";
import { runHere } from "./in-process.js";

const start = (words) => spawn(process.execPath, [CLI, ...words], { env: { MLRRC: "__none__" } });

describe("the command", () => {
  const inFolder = useFolder();

  it("reads the files of --from, --mfrom and --files in order, then those after the verbs", async () => {
    for (const name of ["a", "b,c", "d", "e"]) writeFileSync(inFolder(name), `x=${name[0]}\n`);
    writeFileSync(inFolder("list"), "e\r\n\na\n");
    const flags = "--from a --mfrom b,c d -- --files list";
    const cwd = inFolder();
    expect((await runHere(`${flags} cat`, { cwd })).stdout).to.equal("x=a\nx=b\nx=d\nx=e\nx=a\n");
    expect((await runHere("--from a cat d --oxtab", { cwd })).stdout).to.equal("x a\n\nx d\n");
  });

  it("counts records on standard error", async () => {
    writeFileSync(inFolder("a"), "x=1\nx=2\nx=3\n");
    const { stderr } = await runHere("--nr-progress-mod 2 nothing a a", { cwd: inFolder() });
    expect(stderr).to.equal(
      "NR=2 FNR=2 FILENAME=a\nNR=4 FNR=1 FILENAME=a\nNR=6 FNR=3 FILENAME=a\n",
    );
  });

  it("writes the records that came before a failure, and no stack trace", () => {
    const { status, stdout, stderr } = millrace(["--jsonl", "cat"], { input: '{"a":1}\noops\n' });
    expect([status, stdout]).to.deep.equal([1, '{"a": 1}\n']);
    expect(stderr)
      .to.match(/^millrace: line 2: /)
      .and.not.match(/^\s+at /m);
  });

  it("refuses a folder on standard input", () => {
    const folder = openSync(inFolder(), "r");
    const options = { stdio: [folder, "pipe", "pipe"], encoding: "utf8" };
    const { status, stderr } = spawnSync(process.execPath, [CLI, "cat"], options);
    closeSync(folder);
    expect(status).to.equal(1);
    expect(stderr).to.equal("millrace: standard input: cannot read: it is a folder\n");
  });

  it("keeps what a window prints in its place among the results", async () => {
    const words = ["windowed", "-n", "1", "put 'end { print NR }'", "then", "cut", "-f", "x"];
    const { stdout } = await runHere(words, { input: ["x=a\nx=b\n"] });
    expect(stdout).to.equal("1\nx=a\n2\nx=b\n");
  });

  it("reports a failure as JSON", async () => {
    for (const [words, env] of [["--errors-json sotr"], ["sotr", { MLR_ERRORS_JSON: "1" }]]) {
      const { status, stderr } = await runHere(words, { env });
      expect(status).to.equal(1);
      expect(JSON.parse(stderr)).to.deep.include({
        kind: "unknown-verb",
        token: "sotr",
        did_you_mean: ["sort"],
      });
    }
  });

  it("fails without words, and for what it leaves out", async () => {
    expect((await runHere([])).stderr).to.include("millrace --help");
    const { status, stderr } = await runHere("regtest");
    expect([status, stderr.includes("leaves out")]).to.deep.equal([1, true]);
  });

  it("tells of each log line that it skips unasked", async () => {
    const { stdout, stderr } = await runHere("--ilog '^(?<n>\\d+)$' cat", { input: ["1\nx\n2\n"] });
    expect(stdout).to.equal("n=1\nn=2\n");
    expect(stderr).to.include("line 2: the line does not match");
  });

  it("names its version", () => {
    const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url)));
    expect(millrace(["--version"]).stdout).to.equal(`millrace ${version}\n`);
  });

  it("times and profiles a job", () => {
    const { stderr } = millrace(["--cpuprofile", inFolder("profile"), "--time", "-n", "cat"]);
    expect(stderr).to.match(/took \d+\.\d{3} seconds/);
    expect(JSON.parse(readFileSync(inFolder("profile"))).nodes).to.not.be.empty;
  });

  it("writes each line of an open pipe at once, and ends when head has enough", async () => {
    const child = start(["head", "-n", "2"]);
    child.stdin.write("a=1\n");
    expect(String((await once(child.stdout, "data"))[0])).to.equal("a=1\n");
    child.stdin.write("a=2\n");
    expect(await once(child, "exit")).to.deep.equal([0, null]);
  });

  it("ends quietly when its output is closed", async () => {
    const child = start(["seqgen", "--stop", "1000000000"]);
    child.stdout.once("data", () => child.stdout.destroy());
    const [stderr, [status]] = await Promise.all([child.stderr.toArray(), once(child, "exit")]);
    expect([status, stderr]).to.deep.equal([0, []]);
  });

  it("fails on a full disk", function () {
    if (!existsSync("/dev/full")) this.skip();
    const full = openSync("/dev/full", "w");
    const words = [CLI, "--norc", "--csv", "cat", fixture("orders.csv")];
    const { status, stderr } = spawnSync(process.execPath, words, {
      stdio: ["ignore", full, "pipe"],
    });
    closeSync(full);
    expect([status, String(stderr)]).to.deep.equal([
      1,
      "millrace: standard output: cannot write: no space left on device\n",
    ]);
  });

  describe("--follow", () => {
    it("sums up on SIGINT, and goes on from its checkpoint", async () => {
      const words = [
        "--follow",
        "--checkpoint",
        inFolder("place"),
        "put",
        "end { print NR }",
        inFolder("log"),
      ];
      const followOnce = async () => {
        const child = start(words);
        let output = "";
        child.stdout
          .on("data", (chunk) => (output += chunk))
          .once("data", () => child.kill("SIGINT"));
        const [status] = await once(child, "close");
        return [status, output];
      };
      writeFileSync(inFolder("log"), "a=1\na=2\n");
      expect(await followOnce()).to.deep.equal([0, "a=1\na=2\n2\n"]);
      writeFileSync(inFolder("log"), "a=3\n", { flag: "a" });
      expect(await followOnce()).to.deep.equal([0, "a=3\n1\n"]);
    });

    for (const [words, message] of [
      ["--icsvlite --checkpoint place cat log", "header line"],
      ["--yaml cat log", "cannot read yaml"],
      ["cat log.gz", "compressed"],
      ["--gzin cat log", "compressed"],
      ["--ixlsx cat log", "cannot read xlsx"],
      ["-I cat log", "-I"],
    ]) {
      it(`refuses ${words}`, async () => {
        expect((await runHere(`--follow ${words}`)).stderr).to.include(message);
      });
    }
  });
});
