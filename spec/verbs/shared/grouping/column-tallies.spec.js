import { expect } from "chai";
import fc from "fast-check";
import { chain, readParquet, writeJsonl, writeParquet } from "millrace";
import { bytesOf } from "../../../formats/columnar/tables.js";
import { textOf } from "../../../support/streams.js";

const KEYS = ["a", "b", "", "007", null];
const FLOATS = [0.5, 2, -3.25, 1e300, 7];

/** Several batches and row groups, with and without nulls and dictionaries. */
function mixedRecords() {
  const picks = fc.sample(fc.noBias(fc.nat(1 << 20)), { seed: 1, numRuns: 9000 });
  return picks.map((pick, n) => ({
    key: KEYS[pick % (n < 5000 ? 4 : 5)],
    other: (pick >> 4) % 3,
    id: n,
    whole: n % 5 === 0 ? pick : pick / 64,
    few: pick % 11 === 0 ? null : FLOATS[(pick >> 8) % 5],
    money: (pick % 1000) / 100,
    big: 2n ** 53n + BigInt(pick),
  }));
}

describe("tallies that are taken straight from columns", () => {
  let bytes;
  before(async () => {
    const options = { rowGroupSize: 4000, types: { money: "decimal(6,2)" } };
    bytes = await bytesOf(mixedRecords(), writeParquet(options));
  });

  for (const verb of [
    "stats1 -a sum,count,mean,min,max,mode,p50,var -f whole,few,money,big -g key",
    "stats1 -a sum,minlen,null_count,distinct_count -f id,whole -g key,other",
    "stats1 -a sum,max -f whole,missing",
    "stats1 -a sum -f whole -g id",
    "stats1 -a count -f whole -g missing",
    "stats1 -a mode -f key -g other",
    "cut -f id,whole then summary",
  ]) {
    it(`are those of rows for ${verb}`, async () => {
      // A verb before the tally makes the rows.
      const [fromColumns, fromRows] = await Promise.all(
        [verb, `cat then ${verb}`].map((verbs) =>
          textOf([bytes], readParquet(), chain(verbs, { onWarning() {} }), writeJsonl()),
        ),
      );
      expect(fromColumns).to.equal(fromRows);
    });
  }
});
