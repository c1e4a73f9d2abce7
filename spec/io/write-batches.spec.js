import { PassThrough, Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import { writeBatches } from "millrace";
import { failureOf, numbered, until } from "../support/streams.js";

const numbersIn = (records) => records.map(({ n }) => n);

describe("writeBatches", () => {
  it("gives full batches and then the rest, one call at a time", async () => {
    const events = [];
    const write = async (records) => {
      events.push(numbersIn(records));
      await sleep(5);
      events.push("done");
    };
    await pipeline(Readable.from(numbered(5)), writeBatches(write, { size: 2, maxWait: "1h" }));
    expect(events).to.eql([[0, 1], "done", [2, 3], "done", [4], "done"]);
  });

  it("waits for a full batch when maxWait is longer than a timer can be", async () => {
    const batches = [];
    async function* slowly() {
      for (const record of numbered(3)) yield await sleep(10, record);
    }
    const sink = writeBatches((records) => batches.push(numbersIn(records)), { maxWait: "30d" });
    await pipeline(slowly(), sink);
    expect(batches).to.eql([[0, 1, 2]]);
  });

  it("does not call the function for no records", async () => {
    await pipeline(
      Readable.from([]),
      writeBatches(() => expect.fail("it was called")),
    );
  });

  it("gives a short batch after maxWait, and counts what has been written", async () => {
    const input = new PassThrough({ objectMode: true });
    let finish;
    const sink = writeBatches(() => new Promise((resolve) => (finish = resolve)), { maxWait: 10 });
    const done = pipeline(input, sink);
    input.write({ n: 1 });
    await until(() => finish);
    expect(sink.counts).to.eql({ recordsIn: 1, recordsOut: 0, badRecords: 0 });
    finish();
    input.end();
    await done;
    expect(sink.counts.recordsOut).to.equal(1);
  });

  it("tries the whole batch again after longer and longer waits, and reads no further meanwhile", async () => {
    let made = 0;
    const source = Readable.from(
      (function* () {
        while (made < 5000) yield { n: made++ };
      })(),
    );
    const tries = [];
    const write = (records) => {
      if (tries.length === 4) return;
      tries.push({ numbers: numbersIn(records.splice(0)), made });
      if (tries.length < 4) throw new Error("down");
    };
    const delays = [];
    const onWarning = ({ reason }) => delays.push(Number(/in (\d+) ms: down/.exec(reason)[1]));
    await pipeline(source, writeBatches(write, { size: 2, retries: 3, retryDelay: 8, onWarning }));
    expect(tries.map(({ numbers }) => numbers)).to.eql(Array(4).fill([0, 1]));
    expect(tries[3].made).to.be.below(1000);
    expect(delays.map((delay) => Math.floor(Math.log2(delay)))).to.eql([3, 4, 5]);
  });

  it("fails with the function's own error when the retries are used up", async () => {
    const failure = new Error("down");
    let calls = 0;
    const write = () => Promise.reject(failure, calls++);
    const sink = writeBatches(write, { retries: 2, retryDelay: 1, onWarning() {} });
    expect(await failureOf(pipeline(Readable.from(numbered(1)), sink))).to.equal(failure);
    expect(calls).to.equal(3);
  });

  it("stops waiting for a retry when it is aborted", async () => {
    const controller = new AbortController();
    const options = { retries: 1, retryDelay: "1h", onWarning: () => controller.abort() };
    const sink = writeBatches(() => Promise.reject(new Error("down")), {
      ...options,
      signal: controller.signal,
    });
    const error = await failureOf(pipeline(Readable.from(numbered(1)), sink));
    expect(error.name).to.equal("AbortError");
  });

  it("refuses bad arguments", () => {
    expect(() => writeBatches("insert")).to.throw("must be a function");
    expect(() => writeBatches(() => {}, { size: 0 })).to.throw("size");
    expect(() => writeBatches(() => {}, { retries: -1 })).to.throw("retries");
  });
});
