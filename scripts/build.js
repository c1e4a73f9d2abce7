// Writes the JavaScript in dist/: the library module by module, and the command as one file.
import { chmodSync, readdirSync, rmSync } from "node:fs";
import { build } from "esbuild";

const common = { format: "esm", platform: "node", target: "node20", sourcemap: "external" };

const modules = readdirSync("lib", { recursive: true })
  .filter((name) => name.endsWith(".ts") && !name.endsWith(".d.ts"))
  .map((name) => `lib/${name}`);

rmSync("dist", { recursive: true, force: true });
await build({ ...common, entryPoints: modules, outdir: "dist" });

// Loading one file instead of hundreds is most of the command's start-up time saved.
await build({
  ...common,
  entryPoints: ["lib/cli/main.ts"],
  outfile: "dist/cli.js",
  bundle: true,
  packages: "external",
});
chmodSync("dist/cli.js", 0o755);
