// The builds that let bundlers and Jest find the packages which the library loads late.
import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";

const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));

/** Modules that a package would load only when first called, by which time it has no `require`. */
const LOADED_WITH = { "iconv-lite": ["iconv-lite/encodings/index.js"] };

/** The dependencies that lib/ names in calls of `require`. Optional peers are left out. */
export function latePackages() {
  const names = readdirSync("lib", { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => `lib/${name}`)
    .flatMap((path) => [...readFileSync(path, "utf8").matchAll(/\brequire\(\s*"([^"]+)"/g)])
    .map(([, name]) => name)
    .filter((name) => Object.hasOwn(dependencies, packageOf(name)));
  return [...new Set(names)].sort();
}

function packageOf(name) {
  return name.split("/", name.startsWith("@") ? 2 : 1).join("/");
}

/** An entry point for esbuild: lib/bundled-packages.ts with a literal `require` for each name. */
export function loaderEntry() {
  const loaders = latePackages().map((name) => {
    const calls = [...(LOADED_WITH[name] ?? []), name].map((each) => `require("${each}")`);
    return `"${name}": () => (${calls.join(", ")}),`;
  });
  const contents = `
    import { packagesFrom } from "./lib/bundled-packages.ts";
    const { require: load, scriptPath } = packagesFrom({ ${loaders.join("\n")} });
    export { load as require, scriptPath };`;
  return { contents, resolveDir: "." };
}

/** An esbuild plugin that leaves lib/packages.ts out, and imports `path` in its place. */
export function packagesAt(path) {
  return {
    name: "packages",
    setup(build) {
      build.onResolve({ filter: /^\..*\/packages\.js$/ }, (imported) => {
        const isOurs = resolve(imported.resolveDir, imported.path) === resolve("lib/packages.js");
        return isOurs ? { path, external: true } : undefined;
      });
    },
  };
}
