// Tries the installed package where Node code runs other than as plain files.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { buildSync } from "esbuild";

/** `folder` is a project that has millrace installed, and `elsewhere` has no node_modules above it. */
export function checkHosts(folder, elsewhere) {
  const env = { ...process.env, MILLRACE_FIXTURES: resolve("fixtures") };
  const node = (cwd, ...words) =>
    execFileSync(process.execPath, words, { cwd, env, encoding: "utf8", timeout: 300_000 });
  const write = (name, text) => writeFileSync(join(folder, name), text);
  cpSync(new URL("features.js", import.meta.url), join(folder, "features.mjs"));
  const using = (isBundled) => `import { useFeatures } from "./features.mjs";
    useFeatures({ isBundled: ${isBundled} }).then(() => console.log("done"));`;

  write("plain.mjs", using(false));
  assert.equal(node(folder, "plain.mjs"), "done\n");

  write(
    "one-copy.cjs",
    'import("millrace").then(({ head }) => console.log(head === require("millrace").head));',
  );
  assert.equal(node(folder, "one-copy.cjs"), "true\n");

  write("bundled.mjs", using(true));
  mkdirSync(elsewhere);
  for (const [format, name, minify] of [
    ["esm", "bundle.mjs", false],
    ["cjs", "bundle.cjs", false],
    ["esm", "minified.mjs", true],
  ]) {
    const { warnings } = buildSync({
      entryPoints: [join(folder, "bundled.mjs")],
      outfile: join(elsewhere, name),
      bundle: true,
      platform: "node",
      format,
      minify,
    });
    assert.deepEqual(warnings, []);
    assert.equal(node(elsewhere, name), "done\n", name);
  }

  // Jest, with no configuration, takes tests in CommonJS.
  const { outputFiles } = buildSync({
    entryPoints: [join(folder, "features.mjs")],
    format: "cjs",
    platform: "node",
    write: false,
  });
  write("features.cjs", outputFiles[0].text);
  write(
    "features.test.js",
    `test("features", () => require("./features.cjs").useFeatures({ isBundled: false }), 200_000);`,
  );
  node(folder, resolve("node_modules/jest/bin/jest.js"), "--no-cache");
}
