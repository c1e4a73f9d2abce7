import { Transform } from "node:stream";
import { expect } from "chai";
import { chain, command, defineVerb, head } from "millrace";
import { collect, failureOf, textOf } from "../support/streams.js";

const changes = defineVerb({
  name: "changes",
  options: {
    field: { type: "field", flag: "-f", required: true },
    markAs: { type: "string", default: "change" },
  },
  create({ field, markAs }, { emit }) {
    let last;
    let count = 0;
    return {
      record(record) {
        if (record[field] !== last) emit({ ...record, [markAs]: ++count });
        last = record[field];
      },
    };
  },
});

const verbOf = (logic) => defineVerb({ name: "mine", create: (_, context) => logic(context) });

describe("defineVerb", () => {
  it("makes a Transform with checked options", async () => {
    expect(changes({ field: "a" })).to.be.instanceOf(Transform);
    expect(await collect([{ a: 1 }, { a: 1 }, { a: 2 }], changes({ field: "a" }))).to.eql([
      { a: 1, change: 1 },
      { a: 2, change: 2 },
    ]);
    expect(() => changes({})).to.throw("changes: field (-f) is required");
  });

  it("makes a verb that chain and command know by name, and that keeps untouched text", async () => {
    const options = { verbs: [changes] };
    expect(await collect([{ a: 1 }], chain("changes -f a then cut -f change", options))).to.eql([
      { change: 1 },
    ]);
    const stage = command("--csv changes -f a --mark-as n", options);
    expect(await textOf("a,7\n1.50,x\n1.5,y\n", stage)).to.equal("a,7,n\n1.50,x,1\n");
  });

  it("takes hooks that are async, that return records, or that are generators", async () => {
    const mine = verbOf(() => ({
      start: async () => ({ at: "start" }),
      record: ({ n }) => (n === 1 ? [{ n }, { n }] : new Set([n])),
      async *end() {
        yield { at: "end" };
      },
    }));
    expect(await collect([{ n: 1 }, { n: 2 }], mine())).to.eql([
      { at: "start" },
      { n: 1 },
      { n: 1 },
      { at: "end" },
    ]);
  });

  it("takes a returned record whatever its prototype", async () => {
    const bare = verbOf(() => ({ record: (record) => Object.assign(Object.create(null), record) }));
    expect(await collect([{ n: 1 }], bare())).to.eql([{ n: 1 }]);
  });

  it("abandons an endless generator when a head has enough", async () => {
    const endless = verbOf(() => ({
      *record(record) {
        for (;;) yield record;
      },
    }));
    expect(await collect([{ n: 1 }], endless(), head({ count: 2 }))).to.eql([{ n: 1 }, { n: 1 }]);
  });

  it("can stop its input", async () => {
    const firstOnly = verbOf(({ emit, stop }) => ({
      record(record) {
        emit(record);
        stop();
      },
    }));
    expect(await collect([{ n: 1 }, { n: 2 }], firstOnly())).to.eql([{ n: 1 }]);
  });

  it("fails the pipeline with a hook's error, and still closes", async () => {
    let isClosed = false;
    const failing = verbOf(() => ({
      record: () => Promise.reject(new Error("no luck")),
      close: () => void (isClosed = true),
    }));
    expect(await failureOf(collect([{}], failing()))).to.include({ message: "no luck" });
    expect(isClosed).to.equal(true);
  });

  it("says what is wrong with a definition", () => {
    expect(() => defineVerb({ name: "two words" })).to.throw("name must be one word");
    expect(() => defineVerb({ name: "x" })).to.throw("needs a function create");
    expect(() => defineVerb({ name: "x", options: { a: { type: "int" } }, create() {} })).to.throw(
      "must be one of string",
    );
    expect(() => verbOf(() => ({}))()).to.throw("an object with a function record");
  });
});
