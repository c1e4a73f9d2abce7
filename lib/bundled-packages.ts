// What bundlers and Jest get in place of packages.ts. A bundler cannot follow a `require` made by
// `createRequire`, so scripts/build.js pairs this file with a literal `require` for each package.
import type * as Packages from "./packages.js";

type Loaders = Readonly<Partial<Record<string, () => unknown>>>;

export function packagesFrom(loaders: Loaders): typeof Packages {
  const loaded = new Map<string, unknown>();
  return {
    require(name) {
      if (!loaded.has(name)) loaded.set(name, load(name, loaders));
      return loaded.get(name);
    },
    scriptPath(name) {
      // A bundle in ESM form has no `__dirname`.
      if (typeof __dirname !== "string") return undefined;
      const path = process.getBuiltinModule("node:path").join(__dirname, name);
      return process.getBuiltinModule("node:fs").existsSync(path) ? path : undefined;
    },
  };
}

function load(name: string, loaders: Loaders): unknown {
  const loader = loaders[name];
  const found = loader ? withGlobalRequire(loader) : process.getBuiltinModule(name);
  if (found === undefined) throw new Error(`The package ${name} is not part of this bundle.`);
  return found;
}

/**
 * CommonJS packages require Node's own modules as they load. In ESM output, esbuild passes those
 * calls on to a global `require` and throws if there is none, so one is lent for the moment.
 */
function withGlobalRequire(loader: () => unknown): unknown {
  if ("require" in globalThis) return loader();
  Reflect.set(globalThis, "require", (name: string) => process.getBuiltinModule(name));
  try {
    return loader();
  } finally {
    Reflect.deleteProperty(globalThis, "require");
  }
}
