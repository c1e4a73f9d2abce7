// Runs the examples of the reference, so that it shows their real output.
import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { splitWords } from "../../dist/command/words.js";
import { fenced } from "./markdown.js";

const CLI = fileURLToPath(new URL("../../dist/cli.js", import.meta.url));
const FIXTURES = fileURLToPath(new URL("../../fixtures", import.meta.url));

/** Runs a command in a folder of its own, since some write files. Gives its output and those. */
export function runExample(command, input = "") {
  const folder = mkdtempSync(join(tmpdir(), "millrace-reference-"));
  try {
    cpSync(FIXTURES, join(folder, "fixtures"), { recursive: true });
    const { status, stdout, stderr } = spawnSync(
      process.execPath,
      [CLI, "--seed", "1", ...splitWords(command)],
      { cwd: folder, input, encoding: "utf8", env: { MLRRC: "__none__", TZ: "UTC" } },
    );
    if (status !== 0) throw new Error(`the example "${command}" failed:\n${stderr}`);
    const files = readdirSync(folder).filter((name) => name !== "fixtures");
    return { output: stdout, files: files.sort() };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** A command as it is typed, and the start of its output. */
export function transcript(typed, output, mostLines = 6) {
  const lines = output === "" ? [] : output.trimEnd().split("\n");
  const shown = lines.length > mostLines ? [...lines.slice(0, mostLines - 1), "..."] : lines;
  return fenced("console", [`$ ${typed}`, ...shown.map(visible)].join("\n"));
}

/** Control characters, as ASV has, become their Unicode pictures. */
function visible(line) {
  return Array.from(line.trimEnd(), (character) =>
    character < " " && character !== "\t"
      ? String.fromCharCode(0x2400 + character.charCodeAt(0))
      : character,
  ).join("");
}
