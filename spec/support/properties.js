// Seeded property tests. FUZZ_SEED and FUZZ_FACTOR make them other and longer, by hand.
import fc from "fast-check";

const seed = Number(process.env.FUZZ_SEED ?? 2026);
const factor = Number(process.env.FUZZ_FACTOR ?? 1);

/** `holds(arbitrary, ..., async (value, ...) => { expect(...) })` */
export function holds(...arbitrariesAndTest) {
  return holdsFor(200, ...arbitrariesAndTest);
}

/** `holds` with fewer runs, for a test that is slow. */
export function holdsFor(runs, ...arbitrariesAndTest) {
  return fc.assert(fc.asyncProperty(...arbitrariesAndTest), { seed, numRuns: runs * factor });
}

/** Sizes for `cutUp`. */
export const chunkSizes = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1 });

/** The bytes of some text in chunks of these sizes, over and over. */
export function cutUp(text, sizes) {
  const bytes = Buffer.from(text);
  const chunks = [];
  for (let at = 0; at < bytes.length; at += chunks.at(-1).length) {
    chunks.push(bytes.subarray(at, at + sizes[chunks.length % sizes.length]));
  }
  return chunks;
}

/** Text made of these pieces. */
export function textFrom(pieces, constraints = {}) {
  return fc.string({ unit: fc.constantFrom(...pieces), ...constraints });
}

/** Text with all that formats have trouble with. */
export const awkwardText = textFrom([..."ab ,;\t\"'\\=\n\r#1.é王😀", "\r\n"]);
