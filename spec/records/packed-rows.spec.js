import { deserialize, serialize } from "node:v8";
import { expect } from "chai";
import fc from "fast-check";
import * as millrace from "../../build/index.js";
import { Foreign } from "../../build/records/cell.js";
import { packCells, packRows, unpackCells, unpackRows } from "../../build/records/packed-rows.js";
import { Row } from "../../build/records/row.js";
import { verb } from "../../build/stream/verb.js";
import { ErrorValue, Numeral } from "../../build/values/value.js";
import { holds } from "../support/properties.js";
import { collect } from "../support/streams.js";

const roundTrip = (rows, offset) => unpackRows(deserialize(serialize(packRows(rows))), offset);

/** Holds all rows, and gives them on after `change`. */
const holding = (change) =>
  verb({
    name: "hold",
    options: {},
    create() {
      const rows = [];
      return { row: (row) => void rows.push(row), end: () => change(rows) };
    },
  })();

const repeated = (head, line) => Buffer.concat([head, ...Array(30).fill(line)].map(bytesOf));
const bytesOf = (text) => Buffer.from(text.replaceAll("é", "\xc3\xa9"), "latin1");
const LONG = "w".repeat(700);

const INPUTS = {
  "plain CSV": ["readCsv", {}, repeated("a,b,c\n", `1.500,0x1F,007\n,${LONG},-0\n`)],
  "quoted CSV": ["readCsv", {}, repeated("a,b,c\n", '"1","x,y",2\n3,"q""","é\n"\n')],
  "CSV that is not UTF-8": ["readCsv", {}, repeated("a,b,c\n", "\xc3,\xa9,é\xed\x9f\xbf\n")],
  "CSV with octal": ["readCsv", { inferOctal: true }, repeated("a,b,c\n", "010,08,1\n")],
  "CSV with floats": ["readCsv", { inferIntAsFloat: true }, repeated("a,b,c\n", "1,2,3\n")],
  "CSV without inference": ["readCsv", { infer: false }, repeated("a,b,c\n", "1,2.50,3\n")],
  "CSV with types": ["readCsv", { types: { a: "string" } }, repeated("a,b,c\n", "1,2,3\n")],
  TSV: ["readTsv", {}, repeated("a\tb\tc\n", "1\tx\\ty\tC:\\dir\n")],
  DKVP: ["readDkvp", {}, repeated("", "a=1,b=é,c=3\na=1,x,c=2\nc=5,a=6,c=7\n")],
  JSON: [
    "readJson",
    {},
    repeated("", '{"a":"12","b":{"x":[1.50,null,"\\ud800\xff"]},"c":123456789012345678901}\n'),
  ],
  YAML: ["readYaml", {}, repeated("", '- a: 1.50\n  b: "2"\n  c: [1, {d: 0.25}]\n')],
};

const CHAINS = [
  "cat",
  "cut -x -f b",
  "rename b,z",
  "reorder -e -f a",
  "put '$b = $a * 1.5; $m = {\"k\": [$c, 2 ** 62]}; $e = [] + 1'",
];

const WRITERS = [
  ["writeDkvp", {}],
  ["writeJson", {}],
  ["writeCsv", { newHeaders: true }],
  ["writeTsv", { newHeaders: true }],
  ["writeYaml", { floatFormat: "%.3f" }],
];

describe("packed rows", () => {
  for (const [name, [reader, options, input]] of Object.entries(INPUTS)) {
    it(`are written as the originals are: ${name}`, async () => {
      const quiet = { onWarning() {} };
      for (const verbs of CHAINS) {
        for (const [writer, writerOptions] of WRITERS) {
          const run = async (change) =>
            Buffer.concat(
              await collect(
                [input],
                millrace[reader]({ ...options, ...quiet }),
                millrace.chain(verbs, quiet),
                holding(change),
                millrace.put("$t = typeof($a) . ($a + 1) . NR", quiet),
                millrace[writer]({ ...writerOptions, ...quiet }),
              ),
            ).toString("latin1");
          expect(await run(roundTrip), `${verbs}, ${writer}`).to.equal(await run((rows) => rows));
        }
      }
    });
  }

  it("are written as the originals are when there are enough for the fast paths", async () => {
    for (const [reader, options, input] of Object.values(INPUTS)) {
      const isTable = /Csv|Tsv/.test(reader);
      const body = input.subarray(isTable ? input.indexOf("\n") + 1 : 0);
      const long = Buffer.concat([input, ...Array(Math.ceil(40_000 / body.length)).fill(body)]);
      for (const writer of ["writeDkvp", "writeJsonl"]) {
        const run = async (change) => {
          const read = millrace[reader]({ ...options, onWarning() {} });
          return Buffer.concat(await collect([long], read, holding(change), millrace[writer]()));
        };
        expect((await run(roundTrip)).equals(await run((rows) => rows)), reader).to.equal(true);
      }
    }
  });

  it("give back any value", async () => {
    const text = fc.string({
      unit: fc.constantFrom(..."a\0é王😀", "\ud83d", "\ude00", "\ud7ff", "x".repeat(130)),
    });
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 3 },
        text,
        fc.double(),
        fc.integer(),
        fc.bigInt(),
        fc.constantFrom(true, false, null, Buffer.of(0, 255), new ErrorValue("why")),
        fc.constantFrom(new Numeral(1, true), new Numeral(2n ** 60n, false, "0x1", true)),
        fc.array(tie("value")),
        fc.array(fc.tuple(text, tie("value"))).map((entries) => new Map(entries)),
      ),
    }));
    await holds(fc.array(fc.array(value, { maxLength: 4 })), async (records) => {
      const rows = records.map((values) => Row.from(values.map((one, at) => [`f${at}`, one])));
      expect(roundTrip(rows).map((row) => row.values())).to.eql(records);
      expect(unpackCells(packCells(records.flat()))).to.eql(records.flat());
    });
  });

  it("move to their place in the input", () => {
    const file = { name: "in.csv", number: 2, recordsBefore: 7 };
    const rows = [
      new Row().placeAt({ nr: 2 ** 40, line: 300 }),
      new Row().placeAt({ nr: 2, line: 0 }),
    ];
    const [first, second] = roundTrip(rows, { file, nr: 10, line: 20 });
    expect(first).to.include({ file, nr: 2 ** 40 + 10, line: 320 });
    expect(second).to.include({ file, nr: 12, line: 0 });
  });

  it("refuse to take a program's object to another thread", () => {
    const row = Row.from([["when", new Foreign(new Date(0), "1970")]]);
    expect(() => packRows([row])).to.throw("cannot go to another thread");
  });
});
