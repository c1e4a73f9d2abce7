// Damages files at random, and runs the command under a cap on its heap.
import { expect } from "chai";
import fc from "fast-check";
import { MillraceError } from "millrace";
import { holds } from "../../../support/properties.js";
import { outcomeOf } from "../../../support/reading.js";
import { millrace } from "../../../support/streams.js";

/** Bytes that make sizes and offsets huge, negative or zero, and any others. */
const patch = fc.oneof(
  fc.constantFrom([0xff, 0xff, 0xff, 0x7f], [0xff, 0xff, 0xff, 0xff, 0x07], [0, 0, 0, 0]),
  fc.array(fc.nat(255), { minLength: 1, maxLength: 2 }),
);

export const edits = fc.array(fc.tuple(fc.noBias(fc.nat(1 << 20)), patch), {
  minLength: 1,
  maxLength: 3,
});

export function damaged(original, changes) {
  const bytes = Buffer.from(original);
  for (const [at, replacement] of changes) Buffer.from(replacement).copy(bytes, at % bytes.length);
  return bytes;
}

/** A slip in our own code would surface as a TypeError, dressed up as damage. */
export function expectRecordsOrClearError({ error }) {
  if (error === undefined) return;
  expect(error).to.be.instanceOf(MillraceError);
  expect(error.cause, error.cause?.stack).not.to.be.instanceOf(TypeError);
}

export function itSurvivesDamage(read, files) {
  it("gives records or a MillraceError, whatever bytes are changed", () =>
    holds(fc.constantFrom(...files), edits, async (file, changes) => {
      expectRecordsOrClearError(await outcomeOf(read, damaged(file, changes)));
    }));

  it("never takes a file that is cut off for a whole one", () =>
    holds(fc.constantFrom(...files), fc.noBias(fc.nat(1 << 20)), async (file, at) => {
      const { error, warnings } = await outcomeOf(read, file.subarray(0, at % file.length));
      expect(error ?? warnings[0]).to.be.instanceOf(MillraceError);
    }));
}

/** What the command says as it fails, with a heap that no bomb would fit in. */
export function refusalOf(format, input) {
  const env = { NODE_OPTIONS: "--max-old-space-size=96" };
  const { status, stderr } = millrace([`--i${format}`, "--ojsonl", "cat"], { input, env });
  expect(status, stderr).to.equal(1);
  return stderr;
}
