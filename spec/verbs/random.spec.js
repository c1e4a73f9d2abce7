import { expect } from "chai";
import { bootstrap, put, sample, shuffle } from "millrace";
import { collect } from "../support/streams.js";

const numbered = (length) => Array.from({ length }, (_, id) => ({ id }));
const idsAfter = async (records, stage) => (await collect(records, stage)).map(({ id }) => id);

/** Pearson's statistic for outcomes that should be equally likely. */
function chiSquared(outcomes, kinds) {
  const counts = new Map();
  for (const outcome of outcomes) counts.set(outcome, (counts.get(outcome) ?? 0) + 1);
  expect(counts.size).to.equal(kinds);
  const expected = outcomes.length / kinds;
  return [...counts.values()].reduce((sum, count) => sum + (count - expected) ** 2 / expected, 0);
}

/** What chance exceeds once in a thousand times, by the number of kinds. */
const CRITICAL = { 6: 20.52, 9: 26.12, 10: 27.88 };

async function outcomesOf(records, makeStage) {
  const outcomes = [];
  for (let seed = 0; seed < 450; seed++) {
    outcomes.push(String(await idsAfter(records, makeStage({ seed }))));
  }
  return outcomes;
}

function itRepeatsUnderASeed(makeStage) {
  it("repeats under a seed, and differs under another", async () => {
    const run = (seed) => idsAfter(numbered(50), makeStage({ seed }));
    expect(await run(1)).to.eql(await run(1));
    expect(await run(1)).not.to.eql(await run(2));
  });

  it("gives nothing for no input", async () => {
    expect(await collect([], makeStage({}))).to.eql([]);
  });
}

describe("shuffle", () => {
  itRepeatsUnderASeed(shuffle);

  it("keeps every record", async () => {
    const records = numbered(100);
    expect(await collect(records, shuffle())).to.have.deep.members(records);
  });

  it("makes all orders equally likely", async () => {
    expect(chiSquared(await outcomesOf(numbered(3), shuffle), 6)).to.be.below(CRITICAL[6]);
  });
});

describe("bootstrap", () => {
  itRepeatsUnderASeed((options) => bootstrap({ count: 20, ...options }));

  it("draws as many as came in, about 63% of them distinct", async () => {
    const ids = await idsAfter(numbered(5000), bootstrap({ seed: 1 }));
    expect(ids).to.have.length(5000);
    expect(new Set(ids).size / 5000).to.be.closeTo(1 - 1 / Math.E, 0.02);
  });

  it("makes all sequences of draws equally likely", async () => {
    const outcomes = await outcomesOf(numbered(3), (options) =>
      bootstrap({ count: 2, ...options }),
    );
    expect(chiSquared(outcomes, 9)).to.be.below(CRITICAL[9]);
  });

  it("gives copies that a later stage changes one by one", async () => {
    const stages = [bootstrap({ count: 3 }), put("$n += 1")];
    expect(await collect([{ n: 1 }], ...stages)).to.eql([{ n: 2 }, { n: 2 }, { n: 2 }]);
  });
});

describe("sample", () => {
  itRepeatsUnderASeed((options) => sample({ count: 10, ...options }));

  it("keeps all of a group that is too small", async () => {
    expect(await idsAfter(numbered(3), sample({ count: 5 }))).to.eql([0, 1, 2]);
  });

  it("makes all subsets of each group equally likely", async () => {
    const records = numbered(5000).map(({ id }) => ({ id: id % 5, k: Math.floor(id / 5) }));
    const ids = await idsAfter(records, sample({ count: 2, groupBy: ["k"], seed: 1 }));
    const pairs = numbered(1000).map(({ id }) => String(ids.slice(2 * id, 2 * id + 2).sort()));
    expect(chiSquared(pairs, 10)).to.be.below(CRITICAL[10]);
  });
});
