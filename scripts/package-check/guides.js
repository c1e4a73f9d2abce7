// Builds and runs the examples of some guides as a reader would: from the installed package's docs.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";

const GUIDES = ["pipelines.md", "sandbox.md"];
const EXAMPLE = /^```ts\n((?:(?!```).*\n)*)```\n\n```text\n((?:(?!```).*\n)*)```\n/gm;

export function checkGuides(folder) {
  const installed = join(folder, "node_modules/millrace");
  const run = (...words) =>
    execFileSync(process.execPath, words, { cwd: folder, encoding: "utf8" });

  const links = readFileSync(join(installed, "README.md"), "utf8").matchAll(
    /\]\((?!https?:|#)([\w./-]+)/g,
  );
  const dead = [...links]
    .map(([, link]) => link)
    .filter((link) => !existsSync(join(installed, link)));
  assert.deepEqual(dead, []);

  cpSync(join(installed, "fixtures"), join(folder, "fixtures"), { recursive: true });
  const examples = GUIDES.flatMap((guide) => [
    ...readFileSync(join(installed, "docs", guide), "utf8").matchAll(EXAMPLE),
  ]).map(([, code, output], index) => ({ name: `example-${index}`, code, output }));
  assert.notEqual(examples.length, 0);
  for (const { name, code } of examples) writeFileSync(join(folder, `${name}.mts`), code);
  const flags = ["--strict", "--module", "nodenext", "--target", "es2022"];
  const sources = examples.map(({ name }) => `${name}.mts`);
  run(resolve("node_modules/typescript/bin/tsc"), ...flags, ...sources);
  for (const { name, code, output } of examples) assert.equal(run(`${name}.mjs`), output, code);
}
