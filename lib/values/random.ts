/** Gives doubles from 0 up to, but not including, 1. */
export type Random = () => number;

/** A generator that repeats under the same seed. It is Chris Doty-Humphrey's SFC32. */
export function createRandom(seed?: number): Random {
  if (seed === undefined) return Math.random;
  let a = 0;
  let b = seed | 0;
  let c = Math.floor(seed / 2 ** 32) | 0;
  let counter = 1;

  const next = (): number => {
    const result = (a + b + counter) | 0;
    counter = (counter + 1) | 0;
    a = b ^ (b >>> 9);
    b = (c + (c << 3)) | 0;
    c = (((c << 21) | (c >>> 11)) + result) | 0;
    return result >>> 0;
  };

  // Similar seeds give similar numbers at first, so the first few are thrown away.
  for (let round = 0; round < 20; round++) next();
  return () => ((next() >>> 5) * 2 ** 26 + (next() >>> 6)) / 2 ** 53;
}
