// Small ways to run stages in specs.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readlinkSync } from "node:fs";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

export const CLI = fileURLToPath(new URL("../../dist/cli.js", import.meta.url));

export function fixture(name) {
  return fileURLToPath(new URL(`../../fixtures/${name}`, import.meta.url));
}

export const numbered = (count) => Array.from({ length: count }, (_, n) => ({ n }));

/** What comes out of the stages. The input is text, bytes, an array of records or chunks, or a stream. */
export async function collect(input, ...stages) {
  const output = [];
  const sink = new Writable({
    objectMode: true,
    write(chunk, _, done) {
      output.push(chunk);
      done();
    },
  });
  await pipeline(input instanceof Readable ? input : Readable.from(input), ...stages, sink);
  return output;
}

/** The text that stages ending in a writer give. */
export async function textOf(input, ...stages) {
  return Buffer.concat(await collect(input, ...stages)).toString();
}

/** The error with which a promise rejects. */
export async function failureOf(promise) {
  const [outcome] = await Promise.allSettled([promise]);
  if (outcome.status === "fulfilled") throw new Error("expected a failure, but there was none");
  return outcome.reason;
}

/** Runs the command in a process of its own. */
export function millrace(words, { input = "", env = {}, cwd } = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...words], {
    input,
    cwd,
    env: { PATH: process.env.PATH, MLRRC: "__none__", ...env },
    encoding: "utf8",
  });
  return { status, stdout, stderr };
}

/** Inside `describe`: gives each test an empty folder, and returns a function for paths in it. */
export function useFolder() {
  let folder;
  beforeEach(() => {
    folder = mkdtempSync(join(tmpdir(), "millrace-spec-"));
  });
  // After a failed pipeline, a foreign stream may still be finishing a write.
  afterEach(() => rm(folder, { recursive: true, force: true, maxRetries: 5 }));
  return (name = "") => join(folder, name);
}

/** Waits until a condition holds. Mocha's timeout fails the test if it never does. */
export async function until(condition) {
  while (!condition()) await sleep(5, undefined, { ref: false });
}

/** The paths of this process's open files that start so. It needs Linux's /proc. */
export function openFiles(prefix) {
  return readdirSync("/proc/self/fd").flatMap((descriptor) => {
    const link = `/proc/self/fd/${descriptor}`;
    const path = existsSync(link) ? readlinkSync(link) : "";
    return path.startsWith(prefix) ? [path] : [];
  });
}

/** `it`, for a test that needs `openFiles`. In a parallel run each file has an `it` of its own. */
export function itOnLinux(title, test) {
  return (process.platform === "linux" ? it : it.skip)(title, test);
}
