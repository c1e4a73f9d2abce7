import { Readable, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import { map, readCsv, readJsonl, writeCsv, writeJsonl } from "millrace";
import { collect, failureOf, numbered, textOf } from "../support/streams.js";

describe("map", () => {
  it("drops a record for undefined", async () => {
    const evens = map((record) => (record.n % 2 === 0 ? record : undefined));
    expect(await collect(numbered(4), evens)).to.eql([{ n: 0 }, { n: 2 }]);
  });

  for (const concurrency of [undefined, 4]) {
    it(`keeps the order with a concurrency of ${concurrency}`, async () => {
      let inFlight = 0;
      let most = 0;
      const slow = async ({ n }) => {
        most = Math.max(most, ++inFlight);
        await sleep((n * 7) % 5);
        inFlight--;
        return { n };
      };
      expect(await collect(numbered(40), map(slow, { concurrency }))).to.eql(numbered(40));
      expect(most).to.equal(concurrency ?? 1);
    });
  }

  it("keeps the text and order of untouched fields in a spread copy", async () => {
    const copy = map((record) => ({ first: true, ...record, 7: 0, x: 1 }));
    const output = await textOf("name,2031,7\n0x1F,1.500,3.0\n", readCsv(), copy, writeCsv());
    expect(output).to.equal("first,name,2031,7,x\ntrue,0x1F,1.500,0,1\n");
  });

  it("keeps them through several maps, and in nested values", async () => {
    const copy = () => map(async (record) => ({ ...record, a: { ...record.a, c: 1 } }));
    const output = await textOf(
      '{"a":{"b":1.50,"2":2.0}}',
      readJsonl(),
      copy(),
      copy(),
      writeJsonl(),
    );
    expect(output).to.equal('{"a": {"b": 1.50, "2": 2.0, "c": 1}}\n');
  });

  it("fails the pipeline with the function's own error", async () => {
    const error = new Error("no luck");
    const throwing = () => {
      throw error;
    };
    expect(await failureOf(collect(numbered(9), map(throwing)))).to.equal(error);
    expect(
      await failureOf(
        collect(
          numbered(9),
          map(async () => throwing(), { concurrency: 3 }),
        ),
      ),
    ).to.equal(error);
    expect(
      await failureOf(
        collect(
          numbered(1),
          map(() => Promise.reject(undefined)),
        ),
      ),
    ).to.include({ code: "PROGRAM_FAILED" });
  });

  it("stops calling when nobody reads, also if the input comes slowly", async () => {
    let calls = 0;
    async function* slowly() {
      for (const record of numbered(200)) yield await sleep(0, record);
    }
    const stage = Readable.from(slowly()).pipe(
      map(async (record) => ({ ...record, call: ++calls }), { concurrency: 4 }),
    );
    await sleep(150);
    expect(calls).to.be.below(30);
    expect(await stage.toArray()).to.have.length(200);
  });

  for (const concurrency of [1, 3, 40]) {
    it(`feeds a slow consumer to the end, with a concurrency of ${concurrency}`, async () => {
      for (const fn of [(record) => record, async (record) => record]) {
        const seen = [];
        const slow = new Writable({
          objectMode: true,
          write: (record, _, done) => setImmediate(done, void seen.push(record)),
        });
        await pipeline(Readable.from(numbered(200)), map(fn, { concurrency }), slow);
        expect(seen).to.eql(numbered(200));
      }
    });
  }

  it("checks its arguments at once", () => {
    expect(() => map("x")).to.throw("must be a function");
    expect(() => map((record) => record, { concurrency: 0 })).to.throw(
      "concurrency must be an integer of 1 or more",
    );
  });
});
