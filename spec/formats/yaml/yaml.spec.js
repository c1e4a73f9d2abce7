import { expect } from "chai";
import fc from "fast-check";
import { command, readYaml, writeJsonl, writeYaml } from "millrace";
import { parse } from "yaml";
import { holds, textFrom } from "../../support/properties.js";
import { collect, failureOf, textOf } from "../../support/streams.js";
import {
  itReadsAnyText,
  itRoundTrips,
  outcomeOf,
  plainNames,
  recordsOf,
} from "../format-checks.js";

describe("YAML", () => {
  describe("input", () => {
    it("reads maps and sequences of maps, document by document", async () => {
      const text =
        "%YAML 1.2\n---\na: 1\n--- [{a: 2}]\n---\n# none\n---\n  - a: 3\n  - a: 4\n...\na: 5";
      expect(await collect([text], readYaml())).to.eql([1, 2, 3, 4, 5].map((a) => ({ a })));
    });

    it("reads tagged collections and scalars as they are written", async () => {
      const text =
        "o: !!omap\n  - x: 1\n  - y: 2\np: !!pairs [x: 1, x: 2]\ns: !!set {a}\n" +
        "b: !!binary aGk=\nt: !!timestamp 2024-01-02\n--- !!omap\n- z: 3\n";
      expect(await collect([text], readYaml())).to.eql([
        {
          o: [{ x: 1 }, { y: 2 }],
          p: [{ x: 1 }, { x: 2 }],
          s: { a: null },
          b: "aGk=",
          t: "2024-01-02",
        },
        { z: 3 },
      ]);
    });

    it("keeps the text of numbers and the order of keys", async () => {
      const text =
        'z: 1.500\n7: [1e3, 9007199254740993]\nq: "1"\ns: !!str 2\nt: true\nu: ~\nv: no\n';
      expect(await textOf([text], readYaml(), writeJsonl())).to.equal(
        '{"z": 1.500, "7": [1e3, 9007199254740993], "q": "1", "s": "2", "t": true, "u": null, "v": "no"}\n',
      );
    });

    it("streams a sequence that is larger than a record may be", async () => {
      const reader = readYaml({ maxRecordBytes: 100 });
      expect(await collect(["- a:\n  - 1\n".repeat(99)], reader)).to.eql(
        Array(99).fill({ a: [1] }),
      );
    });

    it("limits the size of one record", async () => {
      const text = `- a: 1\n- a:\n${"  - 1\n".repeat(99)}`;
      const error = await failureOf(collect([text], readYaml({ maxRecordBytes: 100 })));
      expect(error).to.include({ code: "LIMIT_EXCEEDED", line: 2 });
    });

    it("limits the tokens of a document that must be held whole", async () => {
      const text = `[${"{a: 1},".repeat(9000)}]`;
      const error = await failureOf(collect([text], readYaml({ maxRecordBytes: "100K" })));
      expect(error.message).to.contain("too large to hold");
    });

    it("follows aliases and merges across items, but not across documents", async () => {
      const text = "- &base {a: 1, b: 2}\n- b: 3\n  <<: *base\n---\nc: *base\n";
      const { records, bad } = await outcomeOf([text], readYaml);
      expect(records).to.eql([
        { a: 1, b: 2 },
        { a: 1, b: 3 },
      ]);
      expect(bad.map(({ line }) => line)).to.eql([5]);
    });

    it("refuses an alias within its own anchor", async () => {
      const error = await failureOf(collect(["a: &x [*x]\n"], readYaml()));
      expect(error).to.include({ code: "BAD_RECORD", line: 1 });
    });

    it("refuses an alias bomb", async () => {
      const level = (_, n) => `k${n + 1}: &a${n + 1} [${`*a${n},`.repeat(9)}]\n`;
      const text = `k0: &a0 x\n${Array.from({ length: 30 }, level).join("")}`;
      const error = await failureOf(collect([text], readYaml()));
      expect(error).to.include({ code: "LIMIT_EXCEEDED", line: 1 });
    });

    it("refuses deep nesting, written out or through aliases", async () => {
      const nested = (inner) => "[".repeat(400) + inner + "]".repeat(400);
      const chained = `a: &a ${nested(1)}\nb: &b ${nested("*a")}\nc: ${nested("*b")}\n`;
      for (const text of [`a: ${"[".repeat(1e5)}`, "- ".repeat(1e5), chained]) {
        expect((await failureOf(collect([text], readYaml()))).message).to.contain("nested more");
      }
    });

    it("reports bad syntax and what is no map on their lines, and goes on", async () => {
      const text = "- a: 1\n- a: 2\n// skipped\n  b: c: d\n- 7\n- a: 4\n";
      const { records, bad } = await outcomeOf([text], readYaml, { skipComments: "//" });
      expect(records).to.eql([{ a: 1 }, { a: 4 }]);
      expect(bad.map(({ line }) => line)).to.eql([4, 5]);
    });

    it("reads simple maps without the package just as it does with it", () => {
      const word = textFrom([..."ab1.-_ :#\"'\\\t[&é", "true", "~"], { maxLength: 4 });
      const field = fc.tuple(fc.oneof(plainNames, word, fc.constant("k")), word);
      return holds(fc.array(field, { minLength: 1, maxLength: 2 }), async (fields) => {
        const text = `- ${fields.map(([name, value]) => `${name}: ${value}\n`).join("  ")}`;
        // A comment is enough to leave the item to the package.
        const [simple, full] = await Promise.all(
          [text, `${text}# comment\n`].map((each) => outcomeOf([each], readYaml)),
        );
        expect(simple.records).to.eql(full.records);
      });
    });
  });

  describe("output", () => {
    it("writes a sequence of block maps", async () => {
      const records = [{ a: [1, { b: null, c: [[2], []] }], d: { e: true } }, {}];
      expect(await textOf(records, writeYaml())).to.equal(
        "- a:\n    - 1\n    - b: null\n      c:\n        - - 2\n        - []\n  d:\n    e: true\n- {}\n",
      );
    });

    it("writes a document for each record", async () => {
      expect(await textOf([{ a: 1 }, { a: 2 }], writeYaml({ list: false }))).to.equal(
        "a: 1\n---\na: 2\n",
      );
    });

    it("writes an empty sequence for no records", async () => {
      expect(await textOf([], writeYaml())).to.equal("[]\n");
    });

    it("keeps an empty sequence that it read", async () => {
      expect(await textOf(["[]\n"], command("--yaml cat"))).to.equal("[]\n");
    });

    it("quotes text that would be read as something else", async () => {
      const record = { no: "007", b: "2031-01-02", c: "x: y", d: "one\ntwo", e: Infinity };
      expect(await textOf([record], writeYaml({ list: false }))).to.equal(
        `"no": "007"\nb: "2031-01-02"\nc: 'x: y'\nd: |-\n  one\n  two\ne: .inf\n`,
      );
    });

    it("writes a key that is too long for one line", async () => {
      const records = [{ ["k".repeat(2000)]: { a: 1 } }];
      expect(parse(await textOf(records, writeYaml()))).to.eql(records);
    });

    it("formats the floats of a program, and leaves those read from text", async () => {
      expect(await textOf([{ a: 0.123 }], writeYaml({ floatFormat: "%.1f" }))).to.equal(
        "- a: 0.1\n",
      );
      expect(await textOf(["a=0.123"], command("--oyaml --ofmt %.1f cat"))).to.equal(
        "- a: 0.123\n",
      );
    });
  });

  const words = textFrom(
    [..."ay1e0x.-+_ :#?,[]{}&*!|>'\"%@`~\\\t\n\r\0\x85\u2028\ufeff王😀", "null", "<<", "---"],
    { maxLength: 5 },
  );
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      words,
      words,
      fc.constantFrom(null, true, -7, 0.25),
      fc.array(tie("value"), { maxLength: 3 }),
      fc.dictionary(words, tie("value"), { maxKeys: 3, noNullPrototype: true }),
    ),
  }));
  const records = recordsOf(words, value, 0);

  it("writes what parsers of YAML 1.1 and 1.2 read the same", () =>
    holds(records, async (given) => {
      const text = await textOf(given, writeYaml());
      for (const version of ["1.1", "1.2"]) expect(parse(text, { version })).to.eql(given);
    }));

  itRoundTrips(writeYaml, readYaml, records);
  itRoundTrips(() => writeYaml({ list: false }), readYaml, records, "as documents");
  itReadsAnyText(readYaml, [
    ..."[]{},\"'|#?%!",
    "- ",
    "a: ",
    "\n  ",
    "\n---",
    "\n...",
    "&x ",
    "*x",
  ]);
});
