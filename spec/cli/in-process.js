// Runs the command without the cost of a process.
import { Readable, Writable } from "node:stream";
import { run } from "../../build/cli/run.js";
import { splitWords } from "../../build/command/words.js";

/** `input` is an array of chunks. With `isTTY`, standard output passes for a terminal. */
export async function runHere(words, { input = [], env = {}, cwd = ".", isTTY = false } = {}) {
  const written = { stdout: [], stderr: [] };
  const sink = (chunks) =>
    new Writable({
      write(chunk, _, done) {
        chunks.push(chunk);
        done();
      },
    });
  const standIns = {
    stdin: Readable.from(input, { objectMode: false }),
    stdout: Object.assign(sink(written.stdout), { isTTY }),
    stderr: sink(written.stderr),
    env: { PATH: process.env.PATH, MLRRC: "__none__", ...env },
  };
  const originals = Object.getOwnPropertyDescriptors(process);
  const home = process.cwd();
  process.chdir(cwd);
  for (const [name, value] of Object.entries(standIns)) {
    Object.defineProperty(process, name, { configurable: true, value });
  }
  try {
    const status = await run(typeof words === "string" ? splitWords(words) : words);
    const [stdout, stderr] = Object.values(written).map((chunks) =>
      Buffer.concat(chunks).toString(),
    );
    return { status, stdout, stderr };
  } finally {
    for (const name of Object.keys(standIns)) Object.defineProperty(process, name, originals[name]);
    process.chdir(home);
  }
}
