import { expect } from "chai";
import { put } from "millrace";
import { gives, shown } from "./calls.js";
import { collect, failureOf } from "../../support/streams.js";

describe("string functions", () => {
  it(
    "count characters, not UTF-16 units",
    gives({
      'strlen("a😀b")': "3",
      'substr1("a😀b😀", 2, -2)': '"😀b"',
      'truncate("😀😀😀", 2)': '"😀😀"',
      'leftpad("😀", 3, "🙂")': '"🙂🙂😀"',
      'index("😀😀x", "x")': "3",
      'gssub("😀a", "", "-")': '"-😀-a-"',
      'gsub("😀a", ".", "x")': '"xx"',
      'splitax("a😀", "")': '["a", "😀"]',
      'strmatchx("😀ab", "(x)?(b)")["starts"]': "[-1, 3]",
    }),
  );

  it(
    "move positions that lie outside the text inside it",
    gives({
      'substr0("hello", -9, 2)': '"hel"',
      'substr1("hello", 0, 99)': '"hello"',
      'substr1("hello", 4, 2)': '""',
      'substr1("hello", 2, -9)': '""',
      "substr0(12345, 1, 2)": '"23"',
      'hex_encode(substr1(bytes("é!"), 2, 3))': '"a921"',
      'substr0("hello", 1.5, 2)': "error",
    }),
  );

  it(
    "change case letter by letter",
    gives({
      'toupper("straße")': '"STRAßE"',
      'tolower("ΟΔΟΣ İ")': '"οδοσ i"',
      'capitalize("")': '""',
      "toupper(0xff)": '"0xff"',
    }),
  );

  it(
    "join anything plain with the dot",
    gives({
      "1 . 2": '"12"',
      "1.50 . true": '"1.50true"',
      '@no . "a"': '"a"',
      "@no . @no": "absent",
      '"a" . [1]': "error",
      '"a" . bytes("b")': "error",
    }),
  );

  it(
    "turn floats into text in the float format",
    gives(
      { '0.5 . "x"': '"0.50x"', "string(2.0)": '"2.00"', 'joinv([1, 0.5], " ")': '"1 0.50"' },
      { floatFormat: "%.2f" },
    ),
  );

  it(
    "give `$` and slashes no special meaning",
    gives({
      'ssub("a", "a", "$&$$")': '"$&$$"',
      'gsub("a", "a", "$&$1")': '"$&$1"',
      'sub("/tmp/x", "/tmp/", "")': '"x"',
    }),
  );

  it(
    "replace in numbers too, and leave them numbers if nothing matches",
    gives({
      'sub(2024, "20", "")': '"24"',
      'gsub(15, ",", "") + 1': "16",
      'sub(@no, "a", "b")': "absent",
      'sub([], "a", "b")': "error",
      'regextract("abc", "[0-9]")': "absent",
    }),
  );

  it(
    "fill and read templates",
    gives({
      'format("{}{2}{}{9}", "a", "b")': '"abb"',
      'format("{}", "{}")': '"{}"',
      'format("{0}", 1)': "error",
      'unformat("({}).{}", "(1).a.b")': '[1, "a.b"]',
      'unformat("{}s", "mass")': '["mas"]',
      'unformat("ab{}ba", "aba")': "error",
      'unformat("<{}>", "<1> ")': "error",
    }),
  );

  it(
    "encode and decode bytes, and refuse what is malformed",
    gives({
      'hex_encode("\\xff")': '"ff"',
      "string(hex_decode(6869))": '"hi"',
      'hex_decode("abc")': "error",
      'base64_decode("YQ")': "error",
      'base64_decode("Y*==")': "error",
      'md5("\\xff")': '"00594fd4f42ba43fc1ca0427a0576295"',
      'latin1_to_utf8({"\\xe5": ["\\xe9", 1]})': '{"å": ["é", 1]}',
      'utf8_to_latin1("王")': "error",
    }),
  );

  it("take a program's string for one, even if it looks like a number", async () => {
    const program = '$* = {"n": strlen($zip), "cut": truncate($zip, 2), "sum": $zip + 1}';
    expect(await collect([{ zip: "12345" }], put(program))).to.eql([
      { n: 5, cut: "12", sum: 12346 },
    ]);
  });

  it("take each record's own regex, however many there are", async () => {
    const records = Array.from({ length: 1100 }, (_, n) => ({ s: `<${n}>`, p: `<${n}>` }));
    const output = await collect(records, put('$* = {"s": sub($s, $p, "ok")}'));
    expect(output).to.eql(records.map(() => ({ s: "ok" })));
  });

  it("stop at a regex that is not valid", async () => {
    const error = await failureOf(collect([{ p: "a(" }], put('$x = sub("a", $p, "")')));
    expect(error.message).to.include('"a(" is not a valid regex');
  });

  it("refuse to pad past what a string can hold", async () => {
    const error = await failureOf(shown('leftpad("a", 10 ** 12, "x")'));
    expect(error.code).to.equal("LIMIT_EXCEEDED");
  });
});

describe("URL functions", () => {
  it(
    "encode and decode any bytes",
    gives({
      'url_encode("a+b/😀!~")': '"a%2Bb%2F%F0%9F%98%80%21~"',
      'url_decode("100%+%2b%zz")': '"100% +%zz"',
      'url_encode(url_decode("%FF"))': '"%FF"',
      "url_encode(@no)": "absent",
    }),
  );

  it(
    "take a URL apart",
    gives({
      'url_parse("HTTPS://ann:p%40ss@[::1]:81/a%20b?t=1&t=x&t=007&flag#top")':
        '{"scheme": "https", "user": "ann", "password": "p@ss", "host": "[::1]", "port": 81, "path": "/a%20b", "query": {"t": [1, "x", "007"], "flag": ""}, "fragment": "top"}',
      'url_parse("/a/../b?__proto__=1")["query"]': '{"__proto__": 1}',
      'url_parse("/a/../b")["path"]': '"/a/../b"',
      'url_parse("http://host:port/")': "error",
    }),
  );
});
