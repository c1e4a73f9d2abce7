// How the library loads things late under plain Node. Bundlers and Jest get bundled-packages.ts in
// its place, through "imports" in package.json, whose condition "node-addons" only Node itself sets.
import { createRequire } from "node:module";

const nodeRequire = createRequire(import.meta.url);

/**
 * Loads a package at the moment its feature is used, so that other jobs do not pay for it.
 * It is synchronous because stages are made synchronously. The name must be a string literal at
 * the call, since the build collects the names for bundlers.
 */
export const require: (name: string) => unknown = nodeRequire;

/** The path of a script in dist/, such as a worker thread's. A user's bundle has none. */
export function scriptPath(name: string): string | undefined {
  try {
    return nodeRequire.resolve(`../dist/${name}`);
  } catch {
    return undefined;
  }
}
