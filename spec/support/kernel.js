// Runs a job with and without the WebAssembly kernel.
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { expect } from "chai";
import { command } from "../../build/command/command.js";
import { loadKernel } from "../../build/kernel/kernel.js";

/** All that a user can see of a command: its bytes, warnings, bad records and error. */
async function outcomeOf(words, chunks) {
  const outcome = { output: "", notices: [], warnings: [] };
  const note = ({ message, text }) => outcome.notices.push([message, text]);
  const print = (text) => outcome.notices.push(text);
  const stage = command(words, {
    onWarning: ({ message }) => outcome.warnings.push(message),
    onBadRecord: note,
    print,
  });
  await pipeline(Readable.from(chunks), stage, async (output) => {
    for await (const bytes of output) outcome.output += bytes.toString("latin1");
  }).catch(note);
  return outcome;
}

/** Runs an action with some properties of the kernel replaced. */
async function withKernel(changes, action) {
  const kernel = loadKernel();
  const { exports, constants } = kernel;
  Object.assign(kernel, changes(kernel));
  try {
    return await action();
  } finally {
    Object.assign(kernel, { exports, constants });
  }
}

/** Checks that both ways give the same, and says how many rows the kernel scanned and printed. */
export async function expectAgreement(words, chunks) {
  const counts = { scanned: 0, printed: 0 };
  const counting = ({ exports }) => {
    const counted = { ...exports };
    for (const name of ["scanDelimited", "scanPairs", "scanJson"]) {
      counted[name] = (...args) => {
        exports[name](...args);
        counts.scanned += exports.recordCount.value;
      };
    }
    counted.printRows = (...args) => {
      const count = exports.printRows(...args);
      counts.printed += count;
      return count;
    };
    return { exports: counted };
  };
  const withoutRoom = ({ constants }) => ({
    constants: { ...constants, MAX_INPUT: 0, MAX_LAYOUT: 0 },
  });
  const fast = await withKernel(counting, () => outcomeOf(words, chunks));
  const general = await withKernel(withoutRoom, () => outcomeOf(words, chunks));

  const [fastLines, generalLines] = [fast, general].map(({ output }) => output.split("\n"));
  const at = fastLines.findIndex((line, index) => line !== generalLines[index]);
  expect(fastLines[at], `line ${at + 1} of the output`).to.equal(generalLines[at]);
  expect(fastLines.length).to.equal(generalLines.length);
  expect(fast.notices).to.eql(general.notices);
  expect(fast.warnings).to.have.members(general.warnings);
  return counts;
}

/**
 * Chunks with some records at a place where the kernel meets them: after a first chunk that holds
 * the top of the input, and among enough ordinary records.
 */
export function chunksAround(top, ordinary, records, cut = Infinity) {
  const filler = (length) => ordinary.repeat(Math.ceil(length / ordinary.length));
  const before = Buffer.from(filler(6000));
  const middle = Buffer.from(records.join(ordinary.repeat(10)));
  const after = Buffer.from(filler(17_000));
  const chunks =
    cut === Infinity
      ? [[before, middle, after]]
      : [
          [before, middle.subarray(0, cut % (middle.length + 1))],
          [middle.subarray(cut % (middle.length + 1)), after],
        ];
  return [Buffer.from(top + ordinary.repeat(12)), ...chunks.map((parts) => Buffer.concat(parts))];
}
