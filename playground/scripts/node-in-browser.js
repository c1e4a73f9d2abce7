// An esbuild plugin that lets the library run in a browser, which has none of Node's modules.
import { existsSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { resolve } from "node:path";
import { latePackages } from "../../scripts/late-packages.js";

const require = createRequire(import.meta.url);

/** The modules for which a package does the whole job. The slash passes over Node's own. */
const PACKAGES = {
  events: "events/",
  path: "path-browserify",
  process: "process/browser.js",
  stream: "readable-stream/lib/ours/browser.js",
  string_decoder: "string_decoder/",
};

/** Node's modules that the library loads late, and that a job in the sandbox can reach. */
const LATE_MODULES = ["node:crypto", "node:os", "node:v8", "node:zlib"];

export function nodeInBrowser() {
  return {
    name: "node-in-browser",
    setup(build) {
      build.onResolve({ filter: /^[\w:/]+$/ }, ({ path }) => {
        if (!isBuiltin(path)) return undefined;
        // Packages get the same Buffer as the library, without its additions importing themselves.
        if (path === "buffer") return { path: require.resolve("buffer/") };
        const name = path.replace(/^node:/, "");
        return Object.hasOwn(PACKAGES, name)
          ? { path: require.resolve(PACKAGES[name]) }
          : { path: name, namespace: "node" };
      });
      build.onLoad({ filter: /./, namespace: "node" }, ({ path }) => ({
        contents: standInFor(path),
        resolveDir: ".",
      }));
      build.onLoad({ filter: /[\\/]lib[\\/]packages\.ts$/ }, () => ({
        contents: packageLoader(),
        resolveDir: ".",
      }));
    },
  };
}

/** The module has what playground/node/ gives it. Each other function fails when it is called. */
function standInFor(name) {
  const real = require(`node:${name}`);
  const functions = Object.entries(Object.getOwnPropertyDescriptors(real))
    .filter(([, { value }]) => typeof value === "function")
    .map(([key]) => key);
  const own = resolve(`playground/node/${name.replace("/", "-")}.ts`);
  return `
    for (const key of ${JSON.stringify(functions)}) {
      exports[key] = function () {
        throw new Error("the playground cannot do this, since a browser lacks ${name}." + key);
      };
    }
    ${existsSync(own) ? `Object.assign(exports, require(${JSON.stringify(own)}));` : ""}`;
}

/** Takes the place of lib/packages.ts, with a literal `require` for each name. */
function packageLoader() {
  const loaders = [...latePackages(), ...LATE_MODULES].map(
    (name) => `"${name}": () => require("${name}"),`,
  );
  return `
    const loaders = { ${loaders.join("\n")} };
    function load(name) {
      if (name in loaders) return loaders[name]();
      throw new Error("the playground cannot do this, since a browser lacks " + name);
    }
    export { load as require };
    export function scriptPath() {}`;
}
