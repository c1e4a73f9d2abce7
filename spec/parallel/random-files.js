// Files with all that makes it hard to tell where a record starts.
import fc from "fast-check";

const key = fc.constantFrom("pan", "wye", "zee", "é王", "", "a longer key than most");
const int = fc.integer({ min: -5, max: 40 }).map(String);
const float = fc.integer({ min: 0, max: 9999 }).map((hundredths) => (hundredths / 100).toFixed(2));
const rarely = (odd, usual) =>
  fc.oneof({ weight: 1, arbitrary: odd }, { weight: 30, arbitrary: usual });

const record = fc.record({
  k: key,
  n: rarely(fc.constantFrom("", "0x1F", "NA"), int),
  x: rarely(fc.constantFrom("", "1,5", "1e3"), float),
  note: fc.constantFrom("plain", "two words", "a;b"),
});

const quoted = (text) => (text.includes(",") ? `"${text}"` : text);
const csvLine = ({ k, n, x, note }) => [k, n, quoted(x), note].join(",");

/** A quoted field that holds lines which look like records. */
const lookalikes = fc
  .array(record, { minLength: 1, maxLength: 12 })
  .map((records) => `pan,1,2.5,"\n${records.map(csvLine).join("\n").replaceAll('"', '""')}"`);

const pairs = (fields) =>
  Object.entries(fields)
    .map(([name, value]) => `${name}=${value}`)
    .join(",");

const asNumber = (text) => (/^-?\d+(\.\d+)?$/.test(text) ? Number(text) : text);
const typed = ({ k, n, x, note }) => ({ k, n: asNumber(n), x: asNumber(x), note });

/** Records whose keys change, and of which some nest. */
const varied = fc.oneof(
  { weight: 8, arbitrary: record.map(typed) },
  record.map(({ k, n }) => ({ n: asNumber(n), k })),
  record.map((fields) => ({ ...typed(fields), more: [{ a: 1 }, { k: "},{" }, { b: {} }] })),
);

/** For each format: its header, its good lines, and its bad ones. */
const FORMATS = {
  csv: {
    header: ["k,n,x,note"],
    good: fc.oneof(
      { weight: 10, arbitrary: record.map(csvLine) },
      { weight: 2, arbitrary: lookalikes },
      fc.constantFrom('wye,3,4.25,5" disk', 'zee,4,0.5,"say ""hi"""', ""),
    ),
    bad: fc.constantFrom(
      "too,short",
      'pan,1,2,"closed" early',
      'pan,1,2,"never closed',
      "1,2,3,4,5",
    ),
  },
  tsv: {
    header: ["k\tn\tx\tnote"],
    good: fc.oneof(
      { weight: 10, arbitrary: record.map((fields) => Object.values(fields).join("\t")) },
      fc.constant("pan\t1\t2.5\tline\\nbreak"),
    ),
    bad: fc.constant("too\tshort"),
  },
  dkvp: {
    good: fc.oneof(
      { weight: 10, arbitrary: record.map(pairs) },
      fc.constantFrom("n=3,k=pan", "bare"),
    ),
  },
  nidx: { good: record.map((fields) => Object.values(fields).join(" ")) },
  jsonl: {
    good: fc.oneof(
      { weight: 10, arbitrary: varied.map((fields) => JSON.stringify(fields)) },
      varied.map((fields) => JSON.stringify(fields, null, 1)),
    ),
    bad: fc.constantFrom("not json", '{"k": "pan",\n "n": }', '{"k": "open'),
  },
};

function lineFile(format) {
  const { header = [], good, bad = good } = FORMATS[format];
  const lines = (line) => fc.array(line, { minLength: 14, maxLength: 70, size: "max" });
  const commented = rarely(fc.constant('# a "comment'), good);
  return fc
    .record({
      body: fc.oneof(lines(good), lines(commented), lines(rarely(bad, commented))),
      lineEnd: fc.constantFrom("\n", "\n", "\r\n"),
      mark: fc.constantFrom("", "", "\ufeff"),
      isEnded: fc.boolean(),
    })
    .map(({ body, lineEnd, mark, isEnded }) => {
      return mark + [...header, ...body].join(lineEnd) + (isEnded ? lineEnd : "");
    });
}

const jsonArray = fc
  .tuple(fc.array(varied, { maxLength: 50, size: "max" }), fc.constantFrom(0, 2), fc.nat(9))
  .map(([records, indent, damage]) => {
    const text = JSON.stringify(records, null, indent);
    if (damage === 0) return text.slice(0, -5);
    return damage === 1 ? text.replace(/"x":(?![^]*"x":)/, '"x"') : text;
  });

/** A format, and the texts of one to three files of it. */
export const randomFiles = fc
  .constantFrom("csv", "csv", "csv", "tsv", "dkvp", "nidx", "jsonl", "json")
  .chain((format) =>
    fc.record({
      format: fc.constant(format),
      texts: fc.array(format === "json" ? jsonArray : lineFile(format), {
        minLength: 1,
        maxLength: 3,
      }),
    }),
  );
