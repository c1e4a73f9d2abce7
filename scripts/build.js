// Writes the JavaScript. dist/ is what ships: bundles, since loading hundreds of modules would take
// several times as long as starting Node. build/ has lib/ module by module, for the specs and
// scripts that reach inside.
import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { simdKernel } from "./kernel.js";
import { loaderEntry, packagesAt } from "./late-packages.js";
import { buildMcpServer } from "./mcp-server.js";
import { zstdDecoder, zstdLicense } from "./zstd-decoder.js";

const define = {
  RELEASE: JSON.stringify(JSON.parse(readFileSync("package.json", "utf8")).version),
  SIMD_KERNEL: JSON.stringify(await simdKernel()),
  ZSTD_DECODER: JSON.stringify(zstdDecoder()),
};
const common = { format: "esm", platform: "node", target: "node20", sourcemap: true, define };
// Minifying the syntax puts constants in place, which a bundle would otherwise hold in variables.
const bundled = { ...common, bundle: true, packages: "external", minifySyntax: true };
// Less text is parsed sooner. A stack trace quotes its line, which must not be the whole program.
const compact = { ...bundled, minifyWhitespace: true, lineLimit: 200 };

const modules = readdirSync("lib", { recursive: true })
  .filter((name) => name.endsWith(".ts"))
  .map((name) => `lib/${name}`);

for (const folder of ["dist", "build"]) rmSync(folder, { recursive: true, force: true });

await Promise.all([
  build({ ...common, entryPoints: modules, outdir: "build" }),
  build({
    ...compact,
    entryPoints: [
      "lib/index.ts",
      "lib/adapters/gulp.ts",
      "lib/adapters/pino.ts",
      "lib/adapters/bullmq.ts",
    ],
    outdir: "dist",
    splitting: true,
    plugins: [packagesAt("#packages")],
  }),
  // The two forms of "#packages": for plain Node, and for bundlers.
  build({ ...common, entryPoints: ["lib/packages.ts"], outdir: "dist" }),
  build({ ...bundled, stdin: loaderEntry(), outfile: "dist/packages.cjs", format: "cjs" }),
  build({ ...bundled, entryPoints: ["lib/cli/main.ts"], outfile: "dist/cli.js" }),
  build({
    ...bundled,
    entryPoints: ["lib/cli/worker.ts"],
    outfile: "dist/millrace-worker.cjs",
    format: "cjs",
    define: { ...define, "import.meta.url": "__filename" },
  }),
  buildMcpServer(),
  // See lib/cli/bundle.ts.
  build({
    ...compact,
    entryPoints: ["lib/cli/run.ts"],
    outfile: "dist/cli-bundle.cjs",
    format: "cjs",
    define: { ...define, "import.meta.url": "__filename" },
    banner: { js: '(function (require, __filename) { "use strict"; const module = {};' },
    footer: { js: "return module.exports; })" },
  }),
]);
// esbuild escapes what is not ASCII in strings, but not in regexes. One such character would make
// Node decode the whole bundle to two bytes a character at every start.
const escaped = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
for (const name of readdirSync("dist").filter((name) =>
  /^(chunk-.*|index|cli-bundle)\.c?js$/.test(name),
)) {
  const bundle = readFileSync(`dist/${name}`, "utf8");
  writeFileSync(`dist/${name}`, bundle.replace(/[\u0080-\uffff]/g, escaped));
}
writeFileSync("dist/LICENSE-zstd.txt", zstdLicense());
chmodSync("dist/cli.js", 0o755);
execFileSync(process.execPath, ["scripts/build-cache.js"], {
  stdio: ["ignore", "ignore", "inherit"],
});
