import { expect } from "chai";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import * as millrace from "millrace";
import { awkwardText, chunkSizes, holds, textFrom } from "../../../support/properties.js";
import { outcomeOf } from "../../../support/reading.js";
import { collect, textOf } from "../../../support/streams.js";

const { MillraceError, readCsv, readDkvp, readJson, readJsonl, readTsv } = millrace;

const LINE_ENDS = ["\n", "\r\n", "\r"];
const tableText = textFrom([...'ab1,,;\t""\'\\# é😀', ...LINE_ENDS, "sep=;"], { maxLength: 40 });
const pairsText = textFrom([..."ab,,== #é", ...LINE_ENDS, "a=1,b=2\n".repeat(6)], {
  maxLength: 30,
});
const jsonText = textFrom(
  [
    ...'{}[],:" \\#-.e0é',
    ...LINE_ENDS,
    '"a":',
    "true",
    '{"a":1}',
    '{"a":[{"b":"x"}]}',
    '{"a":1,"b":"x"}\n'.repeat(7),
    '{"a":1,"b":',
  ],
  { maxLength: 25 },
);

const optional = (options) => fc.record(options, { requiredKeys: [] });
const yes = fc.constant(true);
const common = {
  skipBadRecords: yes,
  skipComments: fc.constantFrom("#", "##"),
  skipLines: fc.nat(2),
};
const table = { ...common, header: fc.boolean(), ragged: yes };

const KINDS = [
  [
    "CSV",
    readCsv,
    tableText,
    optional({
      ...table,
      separator: fc.constantFrom(",", ",;"),
      recordSeparator: fc.constantFrom("#", "b1"),
      lazyQuotes: yes,
      trimLeadingSpace: yes,
    }),
  ],
  [
    "CSV with other quotes",
    readCsv,
    tableText,
    optional({
      ...table,
      quoteChar: fc.constantFrom("'", "é"),
      escapeChar: fc.constant("\\"),
      trimLeadingSpace: yes,
    }),
  ],
  ["TSV", readTsv, tableText, optional({ ...table, repeatSeparator: yes })],
  ["DKVP", readDkvp, pairsText, optional({ ...common, repeatSeparator: yes, countUnnamed: yes })],
  ["JSON", readJson, jsonText, optional(common)],
  ["JSON Lines", readJsonl, jsonText, optional(common)],
];

function comparable({ records, bad, error }) {
  return { records, bad, error: error?.message };
}

describe("what a reader gives, wherever the chunks are cut", () => {
  for (const [name, reader, texts, options] of KINDS) {
    it(`is the same for ${name}, and is only records or a MillraceError`, () =>
      holds(texts, options, chunkSizes, async (text, given, sizes) => {
        const whole = await outcomeOf(reader, text, given);
        if (whole.error) expect(whole.error).to.be.instanceOf(MillraceError);
        expect(comparable(await outcomeOf(reader, text, given, sizes))).to.eql(comparable(whole));
      }));
  }

  it("is only records or a MillraceError for any bytes, in every format", () => {
    const readers = Object.entries(millrace)
      .filter(([name]) => /^read(?!Files|Log)/.test(name))
      .map(([, reader]) => reader);
    const starts = ["", "\xff\xfe", "\x1f\x8b\x08", "x\x9c", "BZh91AY&SY", "\x28\xb5\x2f\xfd"];
    const bytes = fc
      .tuple(fc.constantFrom(...starts), fc.uint8Array({ maxLength: 60, size: "max" }))
      .map(([start, rest]) => Buffer.concat([Buffer.from(start, "latin1"), rest]));
    const inputs = fc.oneof(bytes, tableText, jsonText);
    const options = optional({ ...common, maxRecordBytes: fc.integer({ min: 1, max: 30 }) });
    return holds(fc.constantFrom(...readers), inputs, options, chunkSizes, async (...args) => {
      const { error } = await outcomeOf(...args);
      if (error) expect(error).to.be.instanceOf(MillraceError);
    });
  });

  it("is only records or a MillraceError along a JSON path", () =>
    holds(jsonText, chunkSizes, async (text, sizes) => {
      const { error } = await outcomeOf(readJson, text, { jsonPath: "a" }, sizes);
      if (error) expect(error).to.be.instanceOf(MillraceError);
    }));
});

describe("the fast path for usual lines", () => {
  // The low bytes of the last three are those of a comma, a quote and a line feed.
  const lines = textFrom([...'ab,,\t\t""\\\n\n\u012c\u0122\u010a', '"x",', '""'], {
    maxLength: 60,
  });

  it("reads no line feed into a character that ends like one", async () => {
    const { records } = await outcomeOf(readCsv, "x,y\r1,2\r\u010a,4\r5,6\r");
    expect(records.map(({ x }) => x)).to.eql([1, "\u010a", 5]);
  });

  for (const [reader, separator] of [
    [readCsv, ","],
    [readTsv, "\t"],
  ]) {
    it(`agrees with the general one of ${reader === readCsv ? "CSV" : "TSV"}`, () =>
      holds(lines, fc.boolean(), async (rest, ragged) => {
        const text = `x${separator}y\n${rest}`;
        const options = { separator, ragged, skipBadRecords: true };
        const fast = await outcomeOf(reader, text, options);
        // With another line end, every line takes the general path.
        const general = await outcomeOf(reader, text.replaceAll("\n", "\r"), {
          ...options,
          recordSeparator: "\r",
        });
        const valuesOf = ({ records }) =>
          JSON.stringify(records.map(Object.values)).replaceAll("\\r", "\\n");
        expect(valuesOf(fast)).to.equal(valuesOf(general));
        expect(fast.bad).to.have.length(general.bad.length);
      }));
  }
});

describe("the scanners and other parsers", () => {
  it("agree on CSV", () =>
    holds(textFrom([...'ab,,""é', ...LINE_ENDS], { maxLength: 20 }), async (rest) => {
      const text = `x,y\n${rest}`;
      const options = { separator: ",", header: false, ragged: true };
      const { records, error } = await outcomeOf(readCsv, text, options);
      let expected;
      try {
        const lenient = { relax_column_count: true, skip_empty_lines: true };
        expected = parse(text, { ...lenient, record_delimiter: ["\r\n", "\n", "\r"] });
      } catch ({ code }) {
        // A quote in the middle of a field is text to millrace.
        if (code !== "INVALID_OPENING_QUOTE") expect(error.code).to.equal("BAD_RECORD");
        return;
      }
      expect(error).to.equal(undefined);
      expect(records.map(Object.values)).to.eql(expected);
    }));

  it("agree on the values of JSON, also in runs of records with the same names", () => {
    const value = fc.oneof(fc.jsonValue({ maxDepth: 1 }), fc.integer(), awkwardText);
    const records = fc.array(fc.record({ a: value, 'b"': value }), {
      minLength: 7,
      maxLength: 9,
    });
    const chunks = fc.array(fc.integer({ min: 20, max: 400 }), { minLength: 1 });
    return holds(records, fc.nat(2), chunks, async (given, indent, sizes) => {
      const text = JSON.stringify(given, null, indent);
      const read = await outcomeOf(readJson, text, {}, sizes);
      const atPath = await outcomeOf(readJson, `{"d":${text}}`, { jsonPath: "d" }, sizes);
      expect(atPath.records).to.eql(read.records);
      const written = await textOf([text], readJson(), millrace.writeJson());
      expect(JSON.parse(written)).to.eql(JSON.parse(text));
      expect(read.records).to.eql(await collect([written], readJson()));
    });
  });

  it("agree on runs of records whose nested objects have the same names", () => {
    const leaf = fc.oneof(fc.integer(), awkwardText, fc.jsonValue({ maxDepth: 1 }));
    const inner = fc.record(
      { method: leaf, é: fc.record({ deep: leaf }) },
      { requiredKeys: ["method"] },
    );
    const usual = { first: { method: "GET", é: { deep: 1 } }, last: {} };
    const records = fc.array(fc.record({ first: inner, last: fc.oneof(inner, leaf) }));
    return holds(records, fc.nat(2), async (others, indent) => {
      const text = JSON.stringify([...Array(7).fill(usual), ...others], null, indent);
      const written = await textOf([text], readJson(), millrace.writeJson());
      expect(JSON.parse(written)).to.eql(JSON.parse(text));
    });
  });

  it("agree on a long run of records whose nested names keep changing", async () => {
    const records = Array.from({ length: 300 }, (_, n) => ({
      n,
      in: { [`k${n < 10 ? 0 : n}`]: n },
    }));
    expect(await collect([JSON.stringify(records)], readJson())).to.eql(records);
  });

  it("agree on what is not JSON inside a nested object", () =>
    holds(textFrom([...'{}[],:"\\-.e01 ', "true", '"a"']), async (value) => {
      const text = `[${'{"k":{"a":1,"b":2}},'.repeat(8)}{"k":{"a":${value},"b":2}}]`;
      const { error } = await outcomeOf(readJson, text);
      const parsing = expect(() => JSON.parse(text));
      if (error) parsing.to.throw(SyntaxError);
      else parsing.not.to.throw();
    }));

  it("agree on what is not JSON", () =>
    holds(textFrom([...'{}[],:"\\-+.eE01 u\t', "true", "null", '"a"']), async (value) => {
      const text = `[${'{"k":1},'.repeat(8)}{"k":${value}}]`;
      const { error } = await outcomeOf(readJson, text);
      const parsing = expect(() => JSON.parse(text));
      if (error) parsing.to.throw(SyntaxError);
      else parsing.not.to.throw();
    }));
});

describe("writing and reading", () => {
  const recordsOf = (value) => fc.array(fc.record({ a: value, "b c": value }), { minLength: 1 });
  const plainText = textFrom([..."ab ;\t\"'\\=#1é😀"]);
  const FORMATS = [
    ["CSV", readCsv, millrace.writeCsv, awkwardText, {}],
    ["CSV with a long separator", readCsv, millrace.writeCsv, awkwardText, { separator: ";;" }],
    ["TSV", readTsv, millrace.writeTsv, awkwardText, {}],
    ["DKVP", readDkvp, millrace.writeDkvp, plainText, {}],
    ["JSON", readJson, millrace.writeJson, awkwardText, {}],
    ["JSON Lines", readJsonl, millrace.writeJsonl, awkwardText, {}],
  ];

  for (const [name, reader, writer, value, options] of FORMATS) {
    it(`gives the records back in ${name}`, () =>
      holds(recordsOf(value), chunkSizes, async (records, sizes) => {
        const text = await textOf(records, writer({ ...options, infer: false }));
        const read = await outcomeOf(reader, text, { ...options, infer: false }, sizes);
        expect(read.records).to.eql(records);
      }));
  }

  for (const [name, reader, writer, , options] of FORMATS.slice(0, 4)) {
    it(`gives the same ${name} whether fields are copied through or encoded anew`, () =>
      holds(name === "DKVP" ? pairsText : tableText, async (text) => {
        const lenient = { ...options, infer: false, skipBadRecords: true, onWarning() {} };
        const columns = name === "DKVP" ? {} : { header: false, ragged: true };
        const read = () => reader({ ...lenient, ...columns });
        const write = () => writer({ ...options, infer: false, onWarning() {} });
        const renew = millrace.chain("put -S 'for (k, v in $*) { $[k] = v }'", { infer: false });
        const copied = await textOf([text], read(), write());
        const encoded = await textOf([text], read(), renew, write());
        // Untouched TSV keeps a lone backslash, which is doubled in a value that was assigned.
        const doubled = (tsv) => tsv.replace(/\\[tnr\\]?/g, (escape) => escape.padEnd(2, "\\"));
        expect(name === "TSV" ? doubled(copied) : copied).to.equal(encoded);
      }));
  }
});
