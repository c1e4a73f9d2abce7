// Builds and serves the playground, and opens it in the Chromium that is installed.
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { buildPlayground } from "../scripts/build.js";
import { serve } from "../scripts/serve.js";

function findChromium() {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  const found = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
  if (!found) throw new Error("Install chromium, or set CHROMIUM to the path of such a browser.");
  return found;
}

export async function startPlayground() {
  const executablePath = findChromium();
  const folder = mkdtempSync(join(tmpdir(), "millrace-playground-"));
  await buildPlayground(join(folder, "site"));
  const browser = await chromium.launch({
    executablePath,
    args: ["--disable-gpu", "--disable-quic"],
  });
  const { server, url } = await serve(join(folder, "site"), 0);
  return {
    url,
    browser,
    /** For files that a spec makes. */
    folder,
    async close() {
      await browser.close();
      server.close();
      rmSync(folder, { recursive: true });
    },
  };
}

/** Waits until the job of the latest change has ended. */
export async function settled(page) {
  await page.waitForSelector('#result[aria-busy="false"]');
}
