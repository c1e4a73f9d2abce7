// Finds and runs the examples of the manual. An example is a block of code that a `text` block
// with its output follows; TypeScript blocks are also type-checked.
import { execFile } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { transformSync } from "esbuild";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

const BLOCK = /^```(sh|js|ts)\n((?:(?!```).*\n)*)```\n(?:\n```text\n((?:(?!```).*\n)*)```\n)?/gm;

export function pages() {
  const guides = readdirSync(join(ROOT, "docs")).filter((name) => name.endsWith(".md"));
  return ["README.md", ...guides.map((name) => `docs/${name}`)];
}

export function blocksOf(page) {
  const text = readFileSync(join(ROOT, page), "utf8");
  return Array.from(text.matchAll(BLOCK), ({ 1: language, 2: code, 3: output, index }) => ({
    language,
    code,
    output,
    line: text.slice(0, index).split("\n").length,
  }));
}

/** Makes a folder like a user's project: the fixtures, and millrace among its packages. */
export function makeProject(folder) {
  cpSync(join(ROOT, "fixtures"), join(folder, "fixtures"), { recursive: true });
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  mkdirSync(join(folder, "node_modules/.bin"), { recursive: true });
  symlinkSync(ROOT, join(folder, "node_modules/millrace"));
  symlinkSync(join(ROOT, "dist/cli.js"), join(folder, "node_modules/.bin/millrace"));
  for (const name of ["@types", "csv-parse", "gulp", "pino", "zod"]) {
    symlinkSync(join(ROOT, "node_modules", name), join(folder, "node_modules", name));
  }
}

/** What an example prints: standard output, then standard error. */
export function outputOf({ language, code }, folder) {
  const script = language === "sh" ? code : transformSync(code, { loader: language }).code;
  const [program, ...words] =
    language === "sh" ? ["bash", "--norc", "-c"] : [process.execPath, "--input-type=module", "-e"];
  const env = {
    PATH: `${join(folder, "node_modules/.bin")}:${process.env.PATH}`,
    MLRRC: "__none__",
    TZ: "UTC",
  };
  return new Promise((resolve) => {
    execFile(program, [...words, script], { cwd: folder, env }, (_, stdout, stderr) =>
      resolve(stdout + stderr),
    ).stdin.end();
  });
}
