import { compose, PassThrough, Readable, Transform, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { setImmediate as nextTurn } from "node:timers/promises";
import { expect } from "chai";
import fc from "fast-check";
import * as m from "millrace";
import { holds } from "../support/properties.js";

const NUMBERS = Array.from({ length: 300 }, (_, n) => n);
const same = (numbers) => numbers;
const first = (count) => (numbers) => numbers.slice(0, count);

const SOURCES = {
  objects: () => [Readable.from(NUMBERS.map((n) => ({ n })))],
  bytes: () => [Readable.from(["n\n", ...NUMBERS.map((n) => `${n}\n`)]), m.readCsv()],
  seqgen: () => [m.seqgen({ field: "n", start: 0, stop: NUMBERS.length - 1 })],
};

/** Each kind of stage, with what it does to the numbers. */
const STAGES = {
  filter: [() => m.filter("$n % 3 != 0"), (numbers) => numbers.filter((n) => n % 3 !== 0)],
  tac: [m.tac, (numbers) => numbers.toReversed()],
  head: [() => m.head({ count: 20 }), first(20)],
  repeat: [() => m.repeat({ count: 2 }), (numbers) => numbers.flatMap((n) => [n, n])],
  map: [() => m.map((record) => record), same],
  asyncMap: [() => m.map((record) => nextTurn(record), { concurrency: 5 }), same],
  foreign: [() => new PassThrough({ objectMode: true }), same],
  slow: [
    () =>
      new Transform({
        objectMode: true,
        transform: (record, _, done) => setImmediate(done, null, record),
      }),
    same,
  ],
  windowed: [() => m.windowed({ count: 70 }, m.cat), same],
  composed: [() => compose(m.cat(), m.head({ count: 30 })), first(30)],
  overheard: [() => m.cat().on("data", () => {}), same],
  roundTrip: [() => [m.writeJsonl(), m.readJsonl()], same],
};

async function outputOf(source, stages, isSlow) {
  const output = [];
  const sink = new Writable({
    objectMode: true,
    write({ n }, _, done) {
      output.push(n);
      if (isSlow) setImmediate(done);
      else done();
    },
  });
  await pipeline(...SOURCES[source](), ...stages.flatMap((name) => STAGES[name][0]()), sink);
  return output;
}

describe("any mix of stages", () => {
  const keyOf = (table) => fc.constantFrom(...Object.keys(table));

  it("ends, and gives what each would give in turn", () =>
    holds(
      keyOf(SOURCES),
      fc.array(keyOf(STAGES), { maxLength: 4 }),
      fc.boolean(),
      async (source, stages, isSlow) => {
        const expected = stages.reduce((numbers, name) => STAGES[name][1](numbers), NUMBERS);
        expect(await outputOf(source, stages, isSlow)).to.eql(expected);
      },
    ));

  it("ends when a head stops a map that a slower one has held up", async () => {
    expect(await outputOf("objects", ["map", "asyncMap", "slow", "head"], true)).to.eql(
      first(20)(NUMBERS),
    );
    expect(await outputOf("objects", ["map", "asyncMap", "head"], true)).to.eql(first(20)(NUMBERS));
  });
});
