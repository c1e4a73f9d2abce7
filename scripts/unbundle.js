// Points dist/ at the modules of build/, until the next build. Measured on bundles, coverage would
// count lines that never ran.
import { readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";

for (const entry of ["index.js", "adapters/gulp.js", "adapters/pino.js", "adapters/bullmq.js"]) {
  rmSync(`dist/${entry}`);
  symlinkSync(resolve("build", entry), `dist/${entry}`);
}
for (const name of readdirSync("dist")) {
  if (name.startsWith("cli-bundle.")) rmSync(`dist/${name}`);
}
writeFileSync("dist/cli-bundle.cjs", '(require) => require("../build/cli/run.js")');
