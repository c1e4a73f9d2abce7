import { expect } from "chai";
import fc from "fast-check";
import { put } from "millrace";
import { gives } from "./calls.js";
import { awkwardText, holds } from "../../support/properties.js";
import { collect, failureOf } from "../../support/streams.js";

describe("conversion functions", () => {
  it(
    "make ints",
    gives({
      'int("-0xff")': "-255",
      'int("0xffffffffffffffff")': "-1",
      'int("0xff", 16)': "255",
      'int("0b11", 16)': "2833",
      'int("9223372036854775807")': "9223372036854775807",
      'int("9223372036854775808")': "error",
      'int("3.7")': "error",
      'int("12", 1)': "error",
      'int("-")': "error",
      "int(345, 16)": "345",
      "int(1e18)": "1000000000000000000",
      "int(1e19)": "error",
      "int(NaN)": "error",
      "int(true)": "1",
      'int("")': '""',
    }),
  );

  it(
    "make floats and booleans",
    gives({
      "float(3)": "float 3",
      'float("007")': "float 7",
      'float("-inf")': '"-Inf"',
      'float("1,5")': "error",
      "boolean(0.0)": "false",
      'boolean("yes")': "error",
      "boolean(@no)": "absent",
    }),
  );

  it("make numbers of a program's strings", async () => {
    expect(
      await collect([{ a: "12", b: "1.5" }], put("$c = int($a, 16); $a = int($a); $b = float($b)")),
    ).to.eql([{ a: 12, b: 1.5, c: 18 }]);
  });

  it(
    "format numbers, inside collections too",
    gives({
      'fmtnum(2.345, "%.1f") + 1': "3.3",
      'fmtnum(7, "%03d")': '"007"',
      'fmtnum({"a": [1, "x"]}, "%.1f")': '{"a": [1.0, "(error)"]}',
      'fmtnum(true, "%d")': "1",
      'fmtnum(@no, "%d")': "absent",
      'fmtnum(1, "no verb")': "error",
      'fmtifnum(1, "%d %d")': "1",
      "hexfmt(-2)": '"0xfffffffffffffffe"',
      "hexfmt(1.5)": "1.5",
    }),
  );

  it(
    "split and join",
    gives({
      'splita("", ",")': "[]",
      'splita("1,true,,007", ",")': '[1, true, "", "007"]',
      'splita(12, ",")': "[12]",
      'splitax(1.50, ".")': '["1", "50"]',
      'splitkv("a=b=c,,a2=1", "=", ",")': '{"a": "b=c", "2": "", "a2": 1}',
      'splita([], ",")': "error",
      'joink([7, 8], "+")': '"1+2"',
      'joinkv([7, 8], "=", ",")': '"1=7,2=8"',
      'joinv("a", ",")': "error",
    }),
  );

  it("read back the digits of any int in any base", () =>
    holds(
      fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
      fc.integer({ min: 2, max: 36 }),
      async (n, base) => {
        const program = "$digits = to_base($n, $base); $back = from_base($digits, $base)";
        const [{ digits, back }] = await collect([{ n, base }], put(program));
        expect(digits).to.equal(n.toString(base));
        expect(BigInt(back)).to.equal(n);
      },
    ));

  it(
    "refuse digits and bases that do not fit",
    gives({ 'from_base("12", 2)': "error", "to_base(1, 37)": "error", "to_base(1.5, 2)": "error" }),
  );

  it(
    "read one line of CSV",
    gives({
      'csv_parse("1;\\"2\\";\\"a\\"\\"b\\"", ";")': '[1, "2", "a\\"b"]',
      'csv_parse("a,\\"b")': "error",
      'csv_parse("a\\nb")': "error",
    }),
  );

  it("read back any line of CSV that they wrote", () =>
    holds(fc.array(awkwardText.map((text) => text.replaceAll("1", "x"))), async (fields) => {
      const stage = put("$fields = csv_parse(csv_stringify($fields))");
      expect(await collect([{ fields }], stage)).to.eql([{ fields }]);
    }));
});

describe("typing functions", () => {
  it(
    "tell absent, empty and null apart",
    gives({
      "[is_null(null), is_empty(null), is_present(null)]": "[true, false, true]",
      "[is_null(@no), is_empty(@no), is_not_empty(@no)]": "[true, false, false]",
      '[is_string(""), is_nan("NaN"), is_numeric("1")]': "[true, false, false]",
      "[typeof(true), typeof(2.0), typeof({})]": '["bool", "float", "map"]',
    }),
  );

  it(
    "have Miller 4's names",
    gives({
      '[isnull(""), isnotnull(""), isempty(""), isnotempty(""), ispresent(""), isabsent("")]':
        "[true, false, true, false, true, false]",
    }),
  );

  it("stop the job when an assertion fails, and say what was found", async () => {
    const error = await failureOf(collect([{ n: 1 }, { n: "two" }], put("$n = asserting_int($n)")));
    expect(error.code).to.equal("PROGRAM_FAILED");
    expect(error.message).to.include('must be an int, but is the string "two"');
  });
});

describe("the type that fmtnum gives", () => {
  it(
    "is that of the format",
    gives({
      'fmtnum(3.2, "%.0f")': "float 3",
      'fmtnum(3, "%g")': "float 3",
      'fmtnum(3.2, "%d")': "3",
    }),
  );
});
