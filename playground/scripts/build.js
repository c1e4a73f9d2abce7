// Builds the playground as static files. Run it from the root of the project.
import { readFileSync, rmSync } from "node:fs";
import { build } from "esbuild";
import { simdKernel } from "../../scripts/kernel.js";
import { zstdDecoder } from "../../scripts/zstd-decoder.js";
import { nodeInBrowser } from "./node-in-browser.js";

export async function buildPlayground(outdir) {
  const common = { bundle: true, minify: true, target: "es2023", outdir, entryNames: "[name]" };
  rmSync(outdir, { recursive: true, force: true });
  await Promise.all([
    build({
      ...common,
      entryPoints: ["index.html", "style.css", "main.ts"].map((name) => `playground/page/${name}`),
      loader: { ".html": "copy", ".csv": "text", ".jsonl": "text", ".log": "text" },
    }),
    build({
      ...common,
      entryPoints: ["playground/worker/worker.ts"],
      inject: ["playground/node/globals.ts"],
      plugins: [nodeInBrowser()],
      define: {
        global: "globalThis",
        RELEASE: JSON.stringify(JSON.parse(readFileSync("package.json", "utf8")).version),
        SIMD_KERNEL: JSON.stringify(await simdKernel()),
        ZSTD_DECODER: JSON.stringify(zstdDecoder()),
      },
    }),
  ]);
}
