// Compiles assembly/ to WebAssembly. That takes longer than the rest of the build, so the result is
// kept for as long as the sources stay the same.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { createRequire } from "node:module";

const CACHE = "node_modules/.cache/millrace";

const FLAGS = [
  "assembly/index.ts",
  "-O3",
  "--noAssert",
  "--enable=simd",
  "--runtime=stub",
  // It warns of vectors in exported functions, even in those that only other source files use.
  "--disableWarning=112",
];

/** The module, in base64. */
export async function simdKernel() {
  const path = `${CACHE}/kernel-${fingerprint()}.wasm`;
  if (!existsSync(path)) {
    const { main } = await import("assemblyscript/asc");
    const unfinished = `${path}.${process.pid}.wasm`;
    mkdirSync(CACHE, { recursive: true });
    const { error } = await main([...FLAGS, "--outFile", unfinished], { stderr: process.stderr });
    if (error) throw error;
    renameSync(unfinished, path);
  }
  return readFileSync(path, "base64");
}

function fingerprint() {
  const { version } = createRequire(import.meta.url)("assemblyscript/package.json");
  const hash = createHash("sha256").update(JSON.stringify([version, FLAGS]));
  for (const name of readdirSync("assembly", { recursive: true }).sort()) {
    if (name.endsWith(".ts")) hash.update(name).update(readFileSync(`assembly/${name}`));
  }
  return hash.digest("hex").slice(0, 16);
}
