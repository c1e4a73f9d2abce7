// Ways to see all that a reader makes of some input.
import { Readable, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { cutUp } from "./properties.js";

/** The records, bad records, warnings and error for text or bytes, in chunks of `sizes` if given. */
export async function outcomeOf(makeReader, input, options = {}, sizes = undefined) {
  const outcome = { records: [], bad: [], warnings: [], error: undefined };
  const reader = makeReader({
    ...options,
    onWarning: (warning) => outcome.warnings.push(warning),
    onBadRecord: ({ line, text }) => outcome.bad.push([line, text]),
  });
  const sink = new Writable({
    objectMode: true,
    write(record, _, done) {
      outcome.records.push(record);
      done();
    },
  });
  const chunks = sizes ? cutUp(input, sizes) : [Buffer.from(input)];
  await pipeline(Readable.from(chunks), reader, sink).catch((error) => (outcome.error = error));
  return outcome;
}

/** The records of input that must cause no error and no warning. */
export async function recordsOf(...args) {
  const { records, warnings, error } = await outcomeOf(...args);
  if (error ?? warnings[0]) throw error ?? warnings[0];
  return records;
}

/** The first record of a stream that stays open. */
export function firstWhileOpen(reader, text) {
  return new Promise((resolve, reject) => {
    reader.on("error", reject).once("data", (record) => {
      resolve(record);
      reader.destroy();
    });
    reader.write(Buffer.from(text));
  });
}
