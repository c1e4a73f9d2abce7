// Writes the CommonJS form of the library, for hosts whose `require` takes no ES modules, as Jest's
// does not. Plain Node never loads it, so that `import` and `require` share one copy there.
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename } from "node:path";
import { isModuleNamespaceObject } from "node:util/types";
import { build } from "esbuild";
import { latePackages, loaderEntry } from "./late-packages.js";
import { licensesOf } from "./licenses.js";

const require = createRequire(import.meta.url);
const { exports: entries, dependencies, peerDependencies } = require("../package.json");
const common = { bundle: true, format: "cjs", platform: "node", target: "node20" };

const parts = Object.values(entries)
  .filter((conditions) => conditions.require)
  .map(({ require: stub, default: module }, index) => ({ stub, module, name: `part${index}` }));

// All entry points are in one file, so that a stage of one is known to the others.
await build({
  ...common,
  stdin: {
    contents: parts.map(({ name, module }) => `export * as ${name} from "${module}";`).join("\n"),
    resolveDir: ".",
  },
  outfile: "dist/library.cjs",
  external: Object.keys({ ...dependencies, ...peerDependencies }),
  supported: { "dynamic-import": false },
  plugins: [externalAs(/^#packages$/, "./library-packages.cjs")],
});
writeFileSync("dist/library.cjs", forAnyRealm(readFileSync("dist/library.cjs", "utf8")));
for (const { stub, module, name } of parts) {
  const library = `${"../".repeat(stub.default.split("/").length - 3) || "./"}library.cjs`;
  const text = `const { ${name}: exported } = require("${library}");
module.exports = exported["module.exports"] ?? exported;
if (exported.default) module.exports.default = exported.default;\n`;
  writeFileSync(stub.default, text);
  writeFileSync(stub.types, `import types = require("./${basename(module)}");\nexport = types;\n`);
}

// A package that is only an ES module is converted too. The others are loaded from node_modules.
const { metafile } = await build({
  ...common,
  stdin: loaderEntry(),
  outfile: "dist/library-packages.cjs",
  metafile: true,
  plugins: [leavingCommonJs()],
});
writeFileSync(
  "dist/LICENSE-library-packages.txt",
  licensesOf(Object.keys(metafile.inputs), "library-packages.cjs"),
);

/**
 * Jest runs code in a realm of its own, where the promises and errors that Node's modules make are
 * no instances of `Promise` and `Error`. This makes the library's checks hold for them too.
 */
function forAnyRealm(code) {
  return `"use strict";
const realmFree = require("node:util").types;
const AnyPromise = { [Symbol.hasInstance]: realmFree.isPromise };
const AnyError = { [Symbol.hasInstance]: (value) => value instanceof Error || realmFree.isNativeError(value) };
${code.replace(/\binstanceof (Promise|Error)\b/g, "instanceof Any$1")}`;
}

function externalAs(filter, path) {
  return {
    name: "external",
    setup: (plugin) => plugin.onResolve({ filter }, () => ({ path, external: true })),
  };
}

/** Only our own dependencies can be left out, since those of others may not be installed beside us. */
function leavingCommonJs() {
  const converted = latePackages().filter((name) => isModuleNamespaceObject(require(name)));
  return {
    name: "leaving-commonjs",
    setup(plugin) {
      plugin.onResolve({ filter: /^[^.]/ }, ({ path, importer }) =>
        importer === "<stdin>" && !converted.includes(path) ? { path, external: true } : undefined,
      );
    },
  };
}
