// Loads the command's bundle. Compiling it takes longer than a small job does, so the build saves
// V8's code cache beside it.
import type * as Fs from "node:fs";
import { createRequire } from "node:module";
import type * as Vm from "node:vm";

// These are required, since an import would also load every part of them that Node loads lazily.
const require = createRequire(import.meta.url);
const { existsSync, readFileSync, writeFileSync } = require("node:fs") as typeof Fs;
const { Script } = require("node:vm") as typeof Vm;

/** What scripts/build.js makes of run.ts: a function that gives its exports. */
type Factory = (require: NodeJS.Require, filename: string) => Omit<Bundle, "saveCache">;

interface Bundle {
  readonly run: (words: readonly string[]) => Promise<number>;
  /** What a worker thread runs. */
  readonly serveThread: () => void;
  /** Saves the code compiled so far. The cache is used only by the same release of Node. */
  readonly saveCache: () => void;
}

export function loadBundle(filename: string): Bundle {
  const cachePath = `${filename}.${process.version}-${process.platform}-${process.arch}.cache`;
  const cachedData = existsSync(cachePath) ? readFileSync(cachePath) : undefined;
  const script = new Script(readFileSync(filename, "latin1"), { filename, cachedData });
  const exports = (script.runInThisContext() as Factory)(require, filename);
  return {
    ...exports,
    saveCache() {
      writeFileSync(cachePath, script.createCachedData());
    },
  };
}
