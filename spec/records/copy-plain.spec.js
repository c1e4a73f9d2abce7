import { expect } from "chai";
import { chain, filter, join, repeat } from "millrace";
import { collect } from "../support/streams.js";

describe("records that fan out", () => {
  const inner = () => ({ tags: ["a"], seen: new Set([{}]), by: new Map() });
  const objectsIn = ({ inner }) => [inner, ...Object.values(inner), ...inner.seen];

  function expectNothingShared(records) {
    for (const record of records) expect(record.inner).to.eql(inner());
    const objects = records.flatMap(objectsIn);
    expect(new Set(objects).size).to.equal(objects.length);
  }

  it("share no object with each other", async () => {
    const stages = [
      repeat({ count: 3 }),
      chain("nest --evar ';' -f x"),
      chain("put '$y = 2' then reshape -i k,x,y -o key,value"),
      chain("bootstrap -n 3"),
      join({ left: [{ k: 1 }, { k: 1 }, { k: 1 }], on: ["k"] }),
    ];
    for (const stage of stages) {
      const records = await collect([{ k: 1, x: "a;b;c", inner: inner() }], stage);
      expect(records).to.have.length(3);
      expectNothingShared(records);
    }
  });

  it("share no object with the left records of a join", async () => {
    for (const options of [{}, { sorted: true }, { memoryLimit: 1 }]) {
      const left = [1, 2].map((k) => ({ k, inner: inner() }));
      const stage = join({ left, on: ["k"], unpairedLeft: true, ...options });
      const records = await collect([{ k: 1 }, { k: 1 }], stage);
      expect(records).to.have.length(3);
      expectNothingShared([...records, ...left]);
    }
  });

  it("are the only ones to get copies", async () => {
    const record = { k: 1, x: "a", inner: inner() };
    const [output] = await collect(
      [record],
      filter((seen) => seen.inner === record.inner),
      chain("nest --evar ';' -f x then tac"),
      join({ left: [{ k: 1 }], on: ["k"] }),
    );
    expect(output.inner).to.equal(record.inner);
  });

  it("keep a property named __proto__ as data", async () => {
    const record = { inner: JSON.parse('{"__proto__": {"a": 1}}') };
    const [copy] = await collect([record], repeat({ count: 2 }));
    expect(JSON.stringify(copy)).to.equal('{"inner":{"__proto__":{"a":1}}}');
  });
});
