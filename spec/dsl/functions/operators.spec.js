import { gives } from "./calls.js";

describe("arithmetic operators", () => {
  it(
    "keep floats apart from ints",
    gives({
      "0.5 + 1.5": "float 2",
      "2.0 * 3": "float 6",
      "1.50 + 1": "2.5",
      "0x10 + 1": "17",
      "9 / 3": "3",
      "9.0 / 3": "float 3",
      "7.5 // 2": "float 3",
      "-7.5 % 2": "0.5",
      "0 * -1": "0",
      "-(0.0)": "float -0",
      "2 ** 0.5 > 1.41": "true",
      "2.0 ** 3": "float 8",
    }),
  );

  it(
    "are exact up to 64 bits, and then turn to floats",
    gives({
      "9007199254740991 + 2": "9007199254740993",
      "9223372036854775807 + 1": "float 9223372036854776000",
      "-9223372036854775807 - 1": "-9223372036854775808",
      "3037000499 * 3037000499": "9223372030926249001",
      "4294967296 * 4294967296": "float 18446744073709552000",
      "9007199254740993 / 3": "3002399751580331",
      "3 ** 39": "4052555153018976267",
      "2 ** 63": "float 9223372036854776000",
      "(-2) ** 63": "-9223372036854775808",
      "(-1) ** 9223372036854775807": "-1",
      "1 ** -5": "1",
      "10 ** -5": "0.00001",
    }),
  );

  it(
    "divide by zero without failing",
    gives({
      "1 / 0": '"+Inf"',
      "-1 // 0": '"-Inf"',
      "0 / 0": '"NaN"',
      "1 ./ 0": "error",
      "madd(1, 2, 0)": "error",
    }),
  );

  it(
    "pass over an absent operand",
    gives({
      "@no + 2": "2",
      "2 - @no": "2",
      "@no - 2": "2",
      "@no & 6": "6",
      "@no / 2": "0",
      "@no * @no": "absent",
      '@no + ""': "absent",
      "-@no": "absent",
    }),
  );

  it(
    "pass over an empty operand only to add, subtract and multiply",
    gives({
      '"" + 2': "2",
      '"" - 2': "-2",
      '2 * ""': "2",
      "null + 2": "2",
      '"" + ""': '""',
      '2 / ""': '""',
      '"" ** 2': '""',
      '"" | 2': '""',
    }),
  );

  it(
    "give an error for text and booleans, and absent for collections",
    gives({ '"a" + 1': "error", "true * 2": "error", "1.5 & 1": "error", "[1] + 1": "absent" }),
  );

  it(
    "shift all 64 bits",
    gives({
      "1 << 40": "1099511627776",
      "1 << 63": "-9223372036854775808",
      "1 << 64": "0",
      "1 << -1": "0",
      "-8 >> 70": "-1",
      "-1 >>> 1": "9223372036854775807",
      "bitcount(-1)": "64",
    }),
  );

  it(
    "work modulo a number without overflow",
    gives({
      "mmul(9223372036854775807, 9223372036854775807, 10)": "9",
      "madd(-8, 1, 5)": "3",
      "mexp(5, 0, 1)": "0",
      "mexp(2, -1, 5)": "error",
      "madd(1.5, 1, 5)": "error",
      "madd(@no, 1, 5)": "absent",
    }),
  );
});

describe("comparisons", () => {
  it(
    "compare numbers exactly",
    gives({
      "9007199254740993 > 9007199254740992": "true",
      "9007199254740993 == 9007199254740992.0": "false",
      "0x10 == 16.0": "true",
      "NaN == NaN": "false",
      "NaN != NaN": "true",
      "NaN <= 1.0": "false",
    }),
  );

  it(
    "compare a number with a string as text, by code point",
    gives({ '10 < "9"': "true", '1 == "1"': "true", '"" < 0': "true", '"ｚ" < "😀"': "true" }),
  );

  it(
    "compare collections by their contents, but do not order them",
    gives({
      '{"a": [1], "b": 2} == {"b": 2, "a": [1.0]}': "true",
      '{"a": 1} != {"a": 1, "b": 2}': "true",
      "[] == {}": "false",
      "[1] < [2]": "error",
    }),
  );

  it(
    "pass on absent and errors",
    gives({ "@no == 1": "absent", "1 < @no": "absent", '(1 + "a") == @no': "error" }),
  );

  it(
    "order unlike types only with <=>",
    gives({ "1 < true": "false", "1 >= true": "false", "1 <=> true": "-1", '"a" <=> "z"': "-1" }),
  );
});

describe("logical operators", () => {
  it(
    "take only booleans and absent",
    gives({
      "true && 1": "error",
      "1 || true": "error",
      "!1": "error",
      "!@no": "absent",
      "@no || true": "true",
      "@no && @no": "absent",
      "true ^^ false": "true",
    }),
  );
});
