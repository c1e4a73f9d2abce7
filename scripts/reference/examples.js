// Runs the examples of the reference, so that it shows their real output.
import { cpSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { fileURLToPath } from "node:url";
import { command } from "../../build/index.js";
import { fenced } from "./markdown.js";

const FIXTURES = fileURLToPath(new URL("../../fixtures", import.meta.url));

/**
 * Runs a command in a folder of its own, since some write files. Gives its output, as text and as
 * bytes, and the names of those files.
 */
export async function runExample(words, input) {
  const home = process.cwd();
  const folder = mkdtempSync(join(tmpdir(), "millrace-reference-"));
  try {
    cpSync(FIXTURES, join(folder, "fixtures"), { recursive: true });
    process.chdir(folder);
    const pieces = [];
    const print = (piece) => pieces.push(Buffer.from(piece));
    await pipeline([input], command(words, { seed: 1, timeZone: "UTC", print }), async (chunks) => {
      for await (const chunk of chunks) print(chunk);
    });
    const files = readdirSync(folder).filter((name) => name !== "fixtures");
    const bytes = Buffer.concat(pieces);
    return { output: bytes.toString(), bytes, files: files.sort() };
  } finally {
    process.chdir(home);
    rmSync(folder, { recursive: true });
  }
}

/** Makes a section for each item, one at a time, since examples change the working folder. */
export async function inTurn(items, sectionOf) {
  const sections = [];
  for (const item of items) sections.push(await sectionOf(item));
  return sections;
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
