import { expect } from "chai";
import { chain, filter } from "millrace";
import { collect, failureOf } from "../../support/streams.js";

describe("filter", () => {
  const records = [{ a: 1 }, { a: 5 }, { b: 9 }];

  it("keeps the records for which the last bare condition is true", async () => {
    expect(await collect(records, filter("true; $c = 0; $a > 2"))).to.eql([{ a: 5, c: 0 }]);
  });

  it("keeps the others with -x", async () => {
    expect(await collect(records, chain("filter -x '$a > 2'"))).to.eql([{ a: 1 }, { b: 9 }]);
  });

  it("does not take a bare condition in a function for its own", async () => {
    const stage = filter("func f() { false; return 1 } $a == 1; x = f()");
    expect(await collect(records, stage)).to.eql([{ a: 1 }]);
  });

  it("takes a predicate, which cannot change the record", async () => {
    const isLarge = (record) => record.a++ > 2;
    expect(await collect(records, filter(isLarge))).to.eql([{ a: 5 }]);
    expect(await collect(records, filter(isLarge, { invert: true }))).to.eql([{ a: 1 }, { b: 9 }]);
  });

  it("reports what a predicate throws", async () => {
    const error = await failureOf(
      collect(
        records,
        filter((record) => record.c.d),
      ),
    );
    expect(error.code).to.equal("PROGRAM_FAILED");
    expect(error.cause).to.be.instanceOf(TypeError);
  });
});
