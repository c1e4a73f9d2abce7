// `millrace skill`.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ioError } from "../../errors/io-error.js";
import { badOption, MillraceError } from "../../errors/millrace-error.js";
import { writeOut } from "../standard-output.js";
import { readToolWords, type Tool } from "../tool.js";
import { PLAYBOOK, SKILL_NAME_LINE } from "./playbook.js";

const DEFAULT_FOLDER = ".claude/skills/millrace";

const skillTool: Tool = {
  name: "skill",
  operands: "print | install [folder]",
  summary: `Prints the Agent Skill that teaches an assistant to use millrace, or writes it to SKILL.md in a folder. The default folder is ${DEFAULT_FOLDER}.`,
  example: "skill print",
  options: {},
};

export async function runSkill(words: readonly string[]): Promise<void> {
  const [action, ...rest] = readToolWords(skillTool, words).operands;
  if (action === "print" && rest.length === 0) {
    await writeOut([PLAYBOOK]);
  } else if (action === "install" && rest.length <= 1) {
    await writeOut([`Wrote ${install(rest.at(0) ?? DEFAULT_FOLDER)}\n`]);
  } else {
    throw badOption('skill: expected "print", or "install" and at most one folder');
  }
}

function install(folder: string): string {
  const file = join(folder, "SKILL.md");
  try {
    if (existsSync(file) && !readFileSync(file, "utf8").split(/\r?\n/).includes(SKILL_NAME_LINE)) {
      throw new MillraceError("IO_FAILED", "cannot write: it holds another skill", {
        file,
        hint: "Give millrace's skill a folder of its own.",
      });
    }
    mkdirSync(folder, { recursive: true });
    writeFileSync(file, PLAYBOOK);
    return file;
  } catch (cause) {
    throw ioError("write", file, cause);
  }
}
