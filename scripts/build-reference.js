// Writes docs/reference/ from the definitions in build/. With --check, only tells if it is out of date.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { format, resolveConfig } from "prettier";
import { flagsPage, formatsPage, functionsPage, verbsPage } from "./reference/pages.js";

const FOLDER = fileURLToPath(new URL("../docs/reference/", import.meta.url));
const PAGES = {
  verbs: verbsPage,
  formats: formatsPage,
  flags: flagsPage,
  functions: functionsPage,
};
const NOTICE = "<!-- Written by scripts/build-reference.js from the definitions in lib/. -->";

const onlyChecks = process.argv.includes("--check");

for (const [name, blocksOf] of Object.entries(PAGES)) {
  const filepath = `${FOLDER}${name}.md`;
  const markdown = [NOTICE, ...(await blocksOf())].flat(Infinity).join("\n\n");
  const text = await format(markdown, { ...(await resolveConfig(filepath)), filepath });
  if (!onlyChecks) {
    mkdirSync(FOLDER, { recursive: true });
    writeFileSync(filepath, text);
  } else if (!existsSync(filepath) || readFileSync(filepath, "utf8") !== text) {
    console.error(`docs/reference/${name}.md is out of date: run node scripts/build-reference.js`);
    process.exitCode = 1;
  }
}
