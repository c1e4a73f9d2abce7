// The properties that every format must have.
import { expect } from "chai";
import fc from "fast-check";
import { MillraceError } from "millrace";
import { chunkSizes, cutUp, holds, textFrom } from "../support/properties.js";
import { collect, textOf } from "../support/streams.js";

/** Names that JavaScript keeps in the order in which they were added. */
export const plainNames = textFrom([..."abé王"], { minLength: 1, maxLength: 3 });

/** Records of differing fields, each with at least `least` of them. */
export function recordsOf(names, values, least = 1) {
  const entries = fc.uniqueArray(fc.tuple(names, values), {
    selector: ([name]) => name,
    minLength: least,
    maxLength: 4,
  });
  return fc.array(entries.map(Object.fromEntries), { maxLength: 5 });
}

export function itRoundTrips(write, read, records, how = "") {
  it(`reads back what it wrote ${how}`.trim(), () =>
    holds(records, async (given) => {
      const back = await collect([await textOf(given, write())], read());
      expect(back.map(Object.entries)).to.eql(given.map(Object.entries));
    }),
  );
}

/** The records and the bad records that a reader finds. */
export async function outcomeOf(chunks, read, options = {}) {
  const bad = [];
  const records = await collect(
    chunks,
    read({
      ...options,
      skipBadRecords: true,
      onBadRecord: ({ line, reason, text }) => bad.push({ line, reason, text }),
      onWarning: () => undefined,
    }),
  );
  return { records, bad };
}

/** `pieces` are what the format's syntax is made of. */
export function itReadsAnyText(read, pieces, options = {}) {
  const texts = textFrom([...pieces, "a", "1", "王", "😀", " ", "\n", "\r", "\r\n"], {
    size: "medium",
  });

  it("finds the same wherever the chunks are cut", () =>
    holds(texts, chunkSizes, async (text, sizes) => {
      const whole = await outcomeOf([Buffer.from(text)], read, options);
      expect(await outcomeOf(cutUp(text, sizes), read, options)).to.eql(whole);
    }));

  it("finds only records or a MillraceError in any bytes", () =>
    holds(texts, fc.uint8Array(), texts, async (before, bytes, after) => {
      const chunks = [before, bytes, after].map((part) => Buffer.from(part));
      const reading = collect(chunks, read({ ...options, onWarning: () => undefined }));
      const [{ value, reason }] = await Promise.allSettled([reading]);
      if (value) for (const record of value) expect(record).to.be.an("object");
      else expect(reason).to.be.instanceOf(MillraceError);
    }));
}
