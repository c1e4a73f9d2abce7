import { readFileSync, writeFileSync } from "node:fs";
import { expect } from "chai";
import { parse } from "yaml";
import { fixture, useFolder } from "../../support/streams.js";
import { runHere } from "../in-process.js";

describe("skill", () => {
  const inFolder = useFolder();

  it("prints a skill whose commands all run", async () => {
    const { stdout } = await runHere("skill print");
    expect(parse(stdout.split("---\n")[1])).to.have.keys("name", "description");
    const commands = stdout.match(/(?<=^ {4}millrace ).*/gm);
    expect(commands).to.have.length.above(5);
    for (const command of commands) {
      const { status, stderr } = await runHere(command, { cwd: fixture("") });
      expect(status, `${command}: ${stderr}`).to.equal(0);
    }
  });

  it("installs it, also over an earlier copy", async () => {
    const cwd = inFolder();
    const skill = (await runHere("skill print")).stdout;
    for (const [words, file] of [
      ["skill install", ".claude/skills/millrace/SKILL.md"],
      ["skill install a/b", "a/b/SKILL.md"],
      ["skill install a/b", "a/b/SKILL.md"],
    ]) {
      expect((await runHere(words, { cwd })).stdout).to.equal(`Wrote ${file}\n`);
      expect(readFileSync(inFolder(file), "utf8")).to.equal(skill);
    }
  });

  it("does not overwrite another skill", async () => {
    writeFileSync(inFolder("SKILL.md"), "name: other\n");
    expect((await runHere(["skill", "install", inFolder()])).stderr).to.include("another skill");
    expect(readFileSync(inFolder("SKILL.md"), "utf8")).to.equal("name: other\n");
  });
});
