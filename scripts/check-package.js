// Installs the package as users do, from its tarball and from git, and tries it outside the checkout.
// It needs the registry, so CI runs it apart from `npm test`.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { checkGuides } from "./package-check/guides.js";
import { checkHosts } from "./package-check/hosts.js";

const MAX_MEGABYTES = 25;

const scratch = mkdtempSync(join(tmpdir(), "millrace-package-"));
const run = (cwd, program, ...words) =>
  execFileSync(program, words, { cwd, encoding: "utf8", input: "" });

// Each of these loads a package that is only loaded on use.
const USES = `
  const text = Readable.from("name,n\\n王,1\\n").pipe(m.readCsv({ escapeChar: "~", encoding: "utf8" })).pipe(m.map((record) => record))
    .pipe(m.filter('$name =~ "^(王+)+$"')).pipe(m.writePprint());
  text.toArray().then((chunks) => console.log(typeof gulp, typeof pino, chunks.join("")));`;
const EXPECTED = "function function name n\n王   1\n\n";

const PROGRAMS = {
  "use.mjs": `import { Readable } from "node:stream"; import * as m from "millrace";
    import gulp from "millrace/gulp"; import pino from "millrace/pino"; ${USES}`,
  "use.cjs": `const { Readable } = require("node:stream"); const m = require("millrace");
    const gulp = require("millrace/gulp"); const pino = require("millrace/pino"); ${USES}`,
};

const TYPED = `import { head, readCsv } from "millrace"; import gulp from "millrace/gulp"; import pino from "millrace/pino";
  export const stages = [readCsv(), head({ count: 1 }), gulp("cat"), pino()];
  // @ts-expect-error the count is a number
  head({ count: "1" });`;

// BullMQ is an optional peer, so it is not installed with the package.
const WITHOUT_BULLMQ = `import { startWorker } from "millrace/bullmq";
  await startWorker({ url: "redis://127.0.0.1", root: "." }).catch(({ hint }) => console.log(hint));`;

function installAndUse(name, ...packages) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), "{}");
  run(folder, "npm", "install", "--no-audit", "--no-fund", ...packages);
  for (const [file, program] of Object.entries(PROGRAMS)) {
    writeFileSync(join(folder, file), program);
    assert.equal(run(folder, process.execPath, file), EXPECTED, `${name}: ${file}`);
  }
  const advice = run(folder, process.execPath, "--input-type=module", "-e", WITHOUT_BULLMQ);
  assert.match(advice, /npm install bullmq\S* ioredis/);
  checkCommand(join(folder, "node_modules/.bin/millrace"));
  return folder;
}

function checkCommand(command) {
  assert.equal(run(scratch, command, "--oyaml", "seqgen", "--stop", "1"), "- i: 1\n");
  assert.match(run(scratch, command, "--version"), /^millrace \d/);
}

/** A repository of its own, so that what is checked is the working files, committed or not. */
function repositoryOfSources() {
  const folder = join(scratch, "repository");
  const filter = (path) => ![".git", "node_modules"].includes(basename(path));
  cpSync(".", folder, { recursive: true, filter });
  const git = (...words) =>
    run(folder, "git", "-c", "user.name=check", "-c", "user.email=check@invalid", ...words);
  git("init", "--quiet", "--initial-branch=main");
  git("add", "--all");
  git("commit", "--quiet", "--message=Sources");
  return folder;
}

try {
  const packing = run(".", "npm", "pack", "--json", "--pack-destination", scratch);
  const [{ filename, files }] = JSON.parse(packing.slice(packing.search(/^\[/m)));
  const tarball = join(scratch, filename);
  const shipped = new Set(files.map(({ path }) => path.split("/")[0]));
  const expected = ["LICENSE", "README.md", "dist", "docs", "examples", "fixtures", "package.json"];
  assert.deepEqual([...shipped].sort(), expected);
  run(".", "npx", "publint", "run", "--strict", tarball);

  const folder = installAndUse("tarball", tarball, "@types/node@20", "zod@4");
  writeFileSync(join(folder, "typed.mts"), TYPED);
  writeFileSync(join(folder, "typed.cts"), TYPED);
  for (const [module, resolution] of [
    ["nodenext", "nodenext"],
    ["esnext", "bundler"],
  ]) {
    const flags = ["--noEmit", "--strict", "--module", module, "--moduleResolution", resolution];
    run(folder, resolve("node_modules/.bin/tsc"), ...flags, "typed.mts", "typed.cts");
  }
  checkHosts(folder, join(scratch, "bundles"));
  checkGuides(folder);

  run(scratch, "npm", "install", "--global", "--prefix", join(scratch, "global"), tarball);
  checkCommand(join(scratch, "global/bin/millrace"));
  const megabytes = parseInt(run(scratch, "du", "-sk", "global")) / 1024;
  console.log(`With its dependencies, the package takes ${megabytes.toFixed(1)} MB on disk.`);
  assert(megabytes < MAX_MEGABYTES, `that must be under ${MAX_MEGABYTES} MB`);
  installAndUse("git", `git+file://${repositoryOfSources()}`);
  console.log(
    "The package installs and runs from its tarball, globally, from git, bundled and under Jest.",
  );
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
