import { spawnSync } from "node:child_process";
import { expect } from "chai";
import { CLI } from "../support/streams.js";
import { runHere } from "./in-process.js";

describe("completion", () => {
  for (const [typed, offered] of [
    ["stats", "stats1 stats2"],
    ["vers", "version"],
    ["--icsv --ofmt", "--ofmt --ofmte --ofmtf --ofmtg"],
    ["--ifs semi", "semicolon"],
    ["-o js", "json jsonl"],
    ["--from ", ":files"],
    ["--mfrom a b -- ta", "tac tail"],
    ["--ifs cat hea", "head"],
    ["cat -n then head -", "-n -g --help"],
    ["head -n 1 ", "then :files"],
    ["head -n 1 a.csv --ojsonl", "--ojsonl"],
    ["help function strl", "strlen"],
    ["help list-v", "list-verbs"],
    ["hex -", "-r --help"],
  ]) {
    it(`offers ${offered} after "${typed}"`, async () => {
      const { stdout } = await runHere(["completion", "complete", ...typed.split(" ")]);
      expect(stdout.trim().split("\n")).to.deep.equal(offered.split(" "));
    });
  }

  it("has a script that bash runs", function () {
    const script = `
      node=$1 cli=$2
      millrace() { "$node" "$cli" "$@"; }
      eval "$(millrace completion bash)"
      COMP_WORDS=(millrace --icsv stats) COMP_CWORD=2
      _millrace
      echo "\${COMPREPLY[@]}"`;
    const { error, stdout } = spawnSync("bash", ["-c", script, "bash", process.execPath, CLI]);
    if (error) this.skip();
    expect(String(stdout)).to.equal("stats1 stats2\n");
  });
});
