// Compares a command that is cut in parts with the same command on one thread.
import { existsSync, readFileSync, rmSync } from "node:fs";
import { expect } from "chai";
import { splitWords } from "../../build/command/words.js";
import { runHere } from "../cli/in-process.js";

const FLOAT = /-?\d+\.\d{9,}(?:e[-+]?\d+)?/g;

/** Float sums may differ in their last digits. */
export function withRoundedFloats(text) {
  return text.replace(FLOAT, (float) => String(Number(Number(float).toPrecision(10))));
}

async function outcomeOf(words, cwd) {
  const { status, stdout, stderr } = await runHere(words, { cwd });
  const path = `${cwd}/rejects.jsonl`;
  const rejects = existsSync(path) ? readFileSync(path, "utf8") : undefined;
  rmSync(path, { force: true });
  // The warnings of different steps come batch by batch, so their order depends on the batches.
  const messages = stderr.split(/^(?=millrace: )/m).sort();
  return { status, stdout: withRoundedFloats(stdout), messages, rejects };
}

/** A reader is a batch ahead of a verb that fails, and tiny parts make that batch shorter. */
function withoutReadAhead({ status, stdout, messages, rejects }) {
  if (status === 0) return { status, stdout, messages, rejects };
  return { status, stdout, errors: messages.filter((text) => !text.includes(": warning: ")) };
}

/** Gives the outcome that both have. */
export async function expectSameInParts(line, cwd, { partSize, threads = 1 }) {
  const words = typeof line === "string" ? splitWords(line) : line;
  const whole = await outcomeOf(["--threads", "1", ...words], cwd);
  const flags = ["--threads", String(threads), "--part-size", String(partSize)];
  const inParts = await outcomeOf([...flags, ...words], cwd);
  expect(withoutReadAhead(inParts)).to.eql(withoutReadAhead(whole));
  return whole;
}
