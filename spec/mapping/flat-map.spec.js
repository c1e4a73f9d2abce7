import { setImmediate as nextTurn } from "node:timers/promises";
import { expect } from "chai";
import fc from "fast-check";
import { flatMap, flow, head, readCsv, writeCsv } from "millrace";
import { holds } from "../support/properties.js";
import { collect, failureOf, numbered, textOf, until } from "../support/streams.js";

const FORMS = {
  array: (records) => records,
  promise: (records) => nextTurn(records),
  *generator(records) {
    yield* records;
  },
  async *asyncGenerator(records) {
    for (const record of records) yield await nextTurn(record);
  },
};

describe("flatMap", () => {
  it("gives all results in order, in any form, at any concurrency and to any consumer", () => {
    const call = fc.tuple(fc.constantFrom(...Object.keys(FORMS)), fc.constantFrom(0, 0, 1, 16, 40));
    const inputs = [fc.array(call, { maxLength: 40 }), fc.constantFrom(1, 3, 50), fc.boolean()];
    return holds(...inputs, async (calls, concurrency, isSlow) => {
      const resultsOf = ({ n }) => numbered(calls[n][1]).map((each) => ({ ...each, from: n }));
      const fn = (record) => FORMS[calls[record.n][0]](resultsOf(record));
      const seen = [];
      for await (const record of flow(numbered(calls.length), flatMap(fn, { concurrency }))) {
        seen.push(isSlow ? await nextTurn(record) : record);
      }
      expect(seen).to.eql(numbered(calls.length).flatMap(resultsOf));
    });
  });

  it("keeps the text of untouched fields in each copy", async () => {
    const twice = flatMap((record) => [1, 2].map((copy) => ({ ...record, copy })));
    expect(await textOf("a\n1.50\n", readCsv(), twice, writeCsv())).to.equal(
      "a,copy\n1.50,1\n1.50,2\n",
    );
  });

  for (const form of ["generator", "asyncGenerator"]) {
    it(`pauses an endless ${form}, and closes it after head`, async () => {
      let isClosed = false;
      function* endless() {
        try {
          for (let n = 0; ; n++) yield { n };
        } finally {
          isClosed = true;
        }
      }
      const stage = flatMap(() => FORMS[form](endless()));
      expect(await collect([{}], stage, head({ count: 3 }))).to.eql(numbered(3));
      await until(() => isClosed);
    });
  }

  it("refuses one record or a string, and takes undefined for none", async () => {
    const failure = (fn) => failureOf(collect([{}], flatMap(fn, { skipBadRecords: true })));
    expect((await failure((record) => record)).message).to.include("returned one record");
    expect((await failure(() => "ab")).message).to.include("returned a string");
    expect(
      await collect(
        [{}],
        flatMap(() => undefined),
      ),
    ).to.eql([]);
  });
});
