// Runs the specs that depend on Node's streams and files under other releases of Node, whose major
// numbers are the arguments. npm has their binaries, so this needs the registry and a built dist/.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";

const SPECS = ["stream", "mapping", "io", "adapters"].map((name) => `spec/${name}/**/*.spec.js`);
/** TypeScript gives the same answers on every release. */
const LEFT_OUT = "spec/stream/flow/flow-types.spec.js";
const BINARY = `node-${process.platform}-${process.arch}`;

for (const major of process.argv.slice(2)) {
  const folder = mkdtempSync(join(tmpdir(), "millrace-node-"));
  try {
    writeFileSync(join(folder, "package.json"), "{}");
    const install = [
      "install",
      "--no-audit",
      "--no-fund",
      "--ignore-scripts",
      `${BINARY}@${major}`,
    ];
    execFileSync("npm", install, { cwd: folder });
    const bin = join(folder, "node_modules", BINARY, "bin");
    // Specs that start `node` by its name must get this release too.
    const env = { ...process.env, PATH: bin + delimiter + process.env.PATH };
    const run = (...words) => execFileSync(join(bin, "node"), words, { env, stdio: "inherit" });
    run("--version");
    run("node_modules/mocha/bin/mocha.js", "--ignore", LEFT_OUT, ...SPECS);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
