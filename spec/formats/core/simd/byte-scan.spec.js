import { expect } from "chai";
import fc from "fast-check";
import { chunksAround, expectAgreement } from "../../../support/kernel.js";
import { holds, textFrom } from "../../../support/properties.js";

const FILLER = "f".repeat(120);

/** It shows each record with the types of its values, and its number. */
const SHOW = [
  "put",
  '$types = joinv(apply($*, func(k, v) { return {k: typeof(v)} }), ","); $nr = NR',
];

const cuts = fc.oneof(fc.constant(Infinity), fc.nat());
const lineEnds = fc.constantFrom("\n", "\n", "\r\n", "\r");
const flags = fc.subarray(["--skip-bad-records", "--pass-comments"]);

function linesOf(field, separator) {
  const fields = fc.oneof(
    { weight: 9, arbitrary: fc.array(field, { minLength: 3, maxLength: 3 }) },
    fc.array(field, { maxLength: 5 }),
  );
  const line = fc.tuple(fields, lineEnds).map(([some, end]) => some.join(separator) + end);
  return fc.array(line, { maxLength: 6 });
}

function itAgrees(title, words, top, ordinary, records) {
  it(title, async function () {
    this.timeout(300_000);
    const plain = await expectAgreement([...words, "cat"], chunksAround(top, ordinary, []));
    expect(plain.scanned).to.be.above(100);
    await holds(records, flags, cuts, async (some, more, cut) => {
      const chunks = chunksAround(top, ordinary, some, cut);
      await expectAgreement([...words, "--ojsonl", ...more, ...SHOW], chunks);
    });
  });
}

describe("the kernel's scanners and the general ones", () => {
  const plain = textFrom([..."ab 0019.-#é王😀\0", FILLER], { maxLength: 5 });
  const quoted = textFrom([..."a1,\n\ré", '""', "\r\n", FILLER], { maxLength: 5 });
  const csvField = fc.oneof(
    { weight: 5, arbitrary: plain },
    { weight: 5, arbitrary: quoted.map((text) => `"${text}"`) },
    textFrom([...'a""'], { maxLength: 4 }),
  );
  const csvLine = `${FILLER},1.5,x\n`;
  itAgrees("agree on CSV", ["--icsv"], "a,b,c\n", csvLine, linesOf(csvField, ","));
  itAgrees(
    "agree on lazy quotes",
    ["--icsv", "--lazy-quotes"],
    "a,b,c\n",
    csvLine,
    linesOf(csvField, ","),
  );

  const tsvField = textFrom([...'an1é"\\', "C:\\temp", "\\t", "\\n", "\\r", "\\\\", FILLER], {
    maxLength: 4,
  });
  itAgrees("agree on TSV", ["--itsv"], "a\tb\tc\n", `${FILLER}\t2\tx\n`, linesOf(tsvField, "\t"));

  const name = fc.constantFrom("a=", "b=", "c=", "ab=", "é=", "=", "a==", "");
  const pair = fc.tuple(name, plain).map((parts) => parts.join(""));
  itAgrees("agree on DKVP", ["--idkvp"], "", `a=${FILLER},b=2,c=x\n`, linesOf(pair, ","));

  const escapes = [
    '\\"',
    "\\\\",
    "\\/",
    "\\n",
    "\\b",
    "\\u00e9",
    "\\u738B",
    "\\u0000",
    "\\ud83d\\ude00",
  ];
  const string = textFrom([..."a1{}é😀", FILLER, ...escapes], { maxLength: 4 }).map(
    (text) => `"${text}"`,
  );
  const space = fc.constantFrom("", "", "", " ", "\n\t", "\r\n", "\r");
  const spaced = (part) => fc.tuple(space, part, space).map((parts) => parts.join(""));
  const list = (open, part, close) =>
    fc.array(part, { maxLength: 4 }).map((parts) => open + parts.join(",") + close);
  const { object, value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      string,
      fc.constantFrom(
        "0",
        "-0",
        "1.50",
        "-12",
        "1e5",
        "2E-3",
        "1".repeat(25),
        "true",
        "false",
        "null",
      ),
      list("[", spaced(tie("value")), "]"),
      tie("object"),
    ),
    object: list(
      "{",
      fc
        .tuple(spaced(fc.oneof(fc.constantFrom('"a"', '"b"', '"c"'), string)), spaced(tie("value")))
        .map((parts) => parts.join(":")),
      "}",
    ),
  }));
  const damage = fc.constantFrom(...'{}[],:"\\0.-e\t\0', "", "\\ud800", "\\udc80", "\\u12", "tru");
  const damaged = fc
    .tuple(object, fc.nat(), fc.nat(1), damage)
    .map(([text, at, lost, added]) => [...text].toSpliced(at % text.length, lost, added).join(""));
  const objects = (after) =>
    fc.array(
      fc.oneof({ weight: 3, arbitrary: object }, damaged).map((text) => text + after),
      { maxLength: 5 },
    );
  const record = `{"a":"${FILLER}","b":2,"c":{"d":[1]}}`;
  itAgrees("agree on JSON Lines", ["--ijsonl"], "", `${record}\n`, objects("\n"));
  itAgrees("agree on a JSON array", ["--ijson"], "[\n", `  ${record},\r\n`, objects(",\n"));

  // Records that differ only in their values are read by a template.
  const alike = fc
    .tuple(value, value, fc.constantFrom("d", "d", "d", "e"))
    .map(([b, d, name]) => `{"a":"", "b":${b},\r\n"c":{"x":{"${name}":${d},"y":1} }}\n`);
  const ordinaryAlike = `{"a":"${FILLER}", "b":2,\r\n"c":{"x":{"d":[\n],"y":1} }}\n`;
  itAgrees(
    "agree on records like those before",
    ["--ijsonl"],
    "",
    ordinaryAlike,
    fc.array(alike, { maxLength: 5 }),
  );

  it("agree on the members that a program reads", async function () {
    this.timeout(300_000);
    const program = '$d = $c["a"]; $e = typeof($c["b"]); $f = $c["é"]["a"]; $g = $c[""]';
    const records = fc.array(
      value.map((text) => `{"c":${text}}\n`),
      { maxLength: 8 },
    );
    await holds(records, async (some) => {
      await expectAgreement(["--jsonl", "put", program], chunksAround("", `${record}\n`, some));
    });
  });

  it("take quotes, escapes and other characters than ASCII themselves", async () => {
    for (const [format, top, line] of [
      ["--csv", "a,b\r\n", '"王,""x""\r\ny",5"\r\n'],
      ["--tsv", "a\tb\n", "é\t5\n"],
      ["--jsonl", "", '{"é": "\\ud83d\\ude00\\n", "b": [{"c": null}]}\n'],
    ]) {
      const chunks = [top + line.repeat(12), line.repeat(1000)].map((text) => Buffer.from(text));
      expect(await expectAgreement([format, "cat"], chunks)).to.include({ scanned: 1000 });
    }
  });

  it("agree on the densest and the deepest input", async () => {
    const deep = (depth) => `{"a":${"[".repeat(depth)}${"]".repeat(depth)}}\n`;
    for (const [format, top, line] of [
      ["--csv", "a,b\n", ",\n"],
      ["--csv", "a,b\n", `"${'""'.repeat(1000)}",\n`],
      ["--dkvp", "", "=\n"],
      ["--json", "", '{"":0}'],
      [
        "--json",
        "",
        ["x", "y"].map((key) => `{"a":"\\n${FILLER.repeat(9)}","b":{"${key}":1}}`).join(""),
      ],
      ["--json", "", deep(60) + deep(70) + deep(1001)],
    ]) {
      const text = top + line.repeat(150_000 / line.length);
      await expectAgreement([format, "--skip-bad-records", "cat"], [Buffer.from(text)]);
    }
  });

  it("agree on bytes that are not UTF-8, and on a limit for records", async () => {
    const chunks = chunksAround("a,b,c\n", csvLine, [`${FILLER.repeat(9)},1,é\n`]);
    await expectAgreement(["--csv", "--max-record-bytes", "1000", "cat"], chunks);
    chunks[1][chunks[1].indexOf("é")] = 0xff;
    await expectAgreement(["--csv", "cat"], chunks);
  });

  it("quote a record that does not fit its types as it was read", async () => {
    const chunks = chunksAround("a,b,c\n", csvLine, ['"王\n""",é,x\n', "x,y,z\n"]);
    await expectAgreement(["--csv", "--types", "b=float", "--skip-bad-records", "cat"], chunks);
  });
});
