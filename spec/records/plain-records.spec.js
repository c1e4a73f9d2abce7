import { Transform } from "node:stream";
import { expect } from "chai";
import {
  cat,
  cut,
  fillDown,
  join,
  MillraceError,
  put,
  readCsv,
  readJsonl,
  reshape,
  sort,
  tail,
  writeCsv,
  writeJsonl,
} from "millrace";
import { collect, failureOf, textOf } from "../support/streams.js";

function changing(change) {
  return new Transform({
    objectMode: true,
    transform(record, _, done) {
      change(record);
      done(null, record);
    },
  });
}

describe("records coming out", () => {
  const values = [
    ["12", 12],
    ["1.500", 1.5],
    ["-.5", -0.5],
    ["1e3", 1000],
    ["9007199254740993", 9007199254740993n],
    ["007", "007"],
    ["0x1F", "0x1F"],
    ["+15550100", "+15550100"],
    ["123456789012345678901", "123456789012345678901"],
    ["1e999", "1e999"],
    ["true", "true"],
    ["", ""],
  ];
  for (const [text, value] of values) {
    it(`have the text "${text}" as a ${typeof value}`, async () => {
      expect(await collect(`a,b\n${text},x\n`, readCsv())).to.eql([{ a: value, b: "x" }]);
    });
  }

  it("keep digits past 64 bits whole under a float format, and as the type that JSON gave", async () => {
    const digits = "111111111111111111111";
    const write = () => writeJsonl({ floatFormat: "%.1f" });
    expect(await textOf(`a\n${digits}\n`, readCsv(), write())).to.equal(`{"a": "${digits}"}\n`);
    expect(await textOf(`a\n${digits}\n`, readCsv(), writeJsonl())).to.equal(
      `{"a": "${digits}"}\n`,
    );
    const json = `{"a": ${digits}, "b": [${digits}]}\n`;
    expect(await textOf(json, readJsonl(), write())).to.equal(json);
    expect(await textOf([{ a: BigInt(digits) }], write())).to.equal(`{"a": ${digits}}\n`);
  });

  it("have JSON's types", async () => {
    const record = { s: "12", n: null, t: true, o: { a: [1, { b: 2.5 }] } };
    expect(await collect(JSON.stringify(record), readJsonl())).to.eql([record]);
  });

  it("take any name as an own property", async () => {
    const [record] = await collect(
      '{"__proto__":{"__proto__":1},"constructor":2}',
      readJsonl(),
      cat(),
    );
    expect(JSON.stringify(record)).to.equal('{"__proto__":{"__proto__":1},"constructor":2}');
    expect(Object.getPrototypeOf(record)).to.equal(Object.prototype);
    expect(Reflect.ownKeys(record)).to.eql(["__proto__", "constructor"]);
  });
});

describe("records going in", () => {
  it("keep text and order when a foreign transform sets another field", async () => {
    const change = changing((record) => {
      record.x = 1;
      delete record.gone;
    });
    expect(
      await textOf("name,2031,gone,7\n1.500,2.0,a,0xff\n", readCsv(), change, writeCsv()),
    ).to.equal("name,2031,7,x\n1.500,2.0,0xff,1\n");
  });

  it("show a change made deep inside, and keep what is beside it", async () => {
    const change = changing((record) => record.a.list.push(3));
    expect(
      await textOf('{"a":{"x":1.0,"list":[2.50]}}', readJsonl(), change, writeJsonl()),
    ).to.equal('{"a": {"x": 1.0, "list": [2.50, 3]}}\n');
  });

  it("are not changed", async () => {
    const record = Object.freeze({ a: Object.freeze({ b: 1 }), c: 2 });
    expect(await collect([record], cat({ counter: "n" }), cut({ fields: ["n", "a"] }))).to.eql([
      { n: 1, a: { b: 1 } },
    ]);
  });

  it("come out with the objects that went in", async () => {
    const record = {
      when: new Date(0),
      bytes: Buffer.from("x"),
      error: new MillraceError("BAD_VALUE", "no"),
      big: 5n,
    };
    const [result] = await collect([record], sort({ by: ["when"] }));
    for (const name of Object.keys(record)) expect(result[name]).to.equal(record[name]);
  });

  it("keep a Date when it moves to another record", async () => {
    const when = new Date(0);
    const moves = [
      [[{ k: 1 }], join({ left: [{ k: 1, when }], on: ["k"] }), "when"],
      [[{ k: 1 }], join({ left: [{ k: 1, when }], on: ["k"], sorted: true }), "when"],
      [[{ when }, {}], fillDown({ fields: ["when"] }), "when"],
      [[{ when }], reshape({ fields: ["when"], toLong: { key: "k", value: "v" } }), "v"],
      [[{ when }], tail({ count: 1 }), "when"],
    ];
    for (const [records, stage, name] of moves) {
      expect((await collect(records, stage)).at(-1)[name]).to.equal(when);
    }
  });

  it("keep nested objects as they came, unless a program changes them", async () => {
    const record = { a: { when: new Date(0) }, b: { n: 1 } };
    const [result] = await collect([record], put('$seen = is_present($a["when"]); $b["n"] = 2'));
    expect(result).to.eql({ a: record.a, b: { n: 2 }, seen: true });
    expect(record.b).to.eql({ n: 1 });
  });

  it("are written with a Date as ISO text, a string as a string, and undefined as absent", async () => {
    const record = {
      when: new Date(0),
      n: "12",
      gone: undefined,
      big: 2n ** 62n,
      list: [undefined],
    };
    expect(await textOf([record], writeJsonl())).to.equal(
      '{"when": "1970-01-01T00:00:00.000Z", "n": "12", "big": 4611686018427387904, "list": [null]}\n',
    );
  });

  it("are written with what a Set, a Map or an Error holds", async () => {
    const record = { set: new Set([1]), map: new Map([["a", 2]]), error: new RangeError("no") };
    expect(JSON.parse(await textOf([record], writeJsonl()))).to.eql({
      set: [1],
      map: { a: 2 },
      error: { name: "RangeError", message: "no" },
    });
  });

  it("have strings that are no numbers with infer off", async () => {
    const records = [{ n: "10" }, { n: "9" }];
    expect(
      await collect(records, sort({ by: [{ field: "n", as: "number" }], infer: false })),
    ).to.eql(records);
  });

  it("lose no field when two paths flatten to one name", async () => {
    expect(await textOf([{ "a.b": 1, a: { b: 2 } }], writeCsv())).to.equal("a.b,a.b_2\n1,2\n");
  });

  it("are refused if they hold themselves", async () => {
    const record = {};
    record.self = record;
    expect(await failureOf(collect([record], cat()))).to.include({ code: "LIMIT_EXCEEDED" });
  });
});
