import { expect } from "chai";
import fc from "fast-check";
import { compileRegex, LinearRegex } from "../../../build/text/regex/regex.js";
import { toSafeNativeRegex } from "../../../build/text/regex/safety.js";
import { holds, textFrom } from "../../support/properties.js";

const ATOMS =
  String.raw`a b k . é 😀 - ] } \d \D \w \W \s \S \. \n \x41 \xe9 [ab] [^a] []a] [a-] [\s\d]
  [^\w.] [[:alpha:]] [[:punct:]] [[:space:]] [é-ü] [a^[]`.split(/\s+/);
const QUANTIFIERS = ["", "", "", "*", "+", "?", "*?", "+?", "??", "{2}", "{0,2}", "{1,}", "{0}"];

const { pattern } = fc.letrec((tie) => ({
  pattern: fc.array(tie("sequence"), { minLength: 1, maxLength: 2 }).map((all) => all.join("|")),
  sequence: fc.array(tie("term"), { maxLength: 3 }).map((terms) => terms.join("")),
  term: fc.oneof(
    {
      arbitrary: fc.tuple(tie("atom"), fc.constantFrom(...QUANTIFIERS)).map((two) => two.join("")),
      weight: 6,
    },
    fc.constantFrom("^", "$", "\\b", "\\A", "\\z"),
  ),
  atom: fc.oneof(
    { maxDepth: 2 },
    { arbitrary: fc.constantFrom(...ATOMS), weight: 3 },
    fc.tuple(fc.constantFrom("(", "(?:"), tie("pattern")).map((two) => `${two.join("")})`),
  ),
}));

const subject = textFrom([..."aabbAkK1_ .-]}\n\r\véÉ😀\u212a\u00a0", "\udcff"]);

describe("regexes", () => {
  it("match alike on V8's engine and on re2js", () =>
    holds(
      pattern.filter((source) => toSafeNativeRegex(source, false)),
      fc.boolean(),
      fc.array(subject, { minLength: 5 }),
      (source, ignoreCase, texts) => {
        const chosen = compileRegex(source, ignoreCase);
        const linear = new LinearRegex(source, ignoreCase);
        for (const text of texts) {
          expect(chosen.spans(text)).to.eql(linear.spans(text));
          expect(chosen.replaceAll(text, "<\\0|\\1>")).to.equal(
            linear.replaceAll(text, "<\\0|\\1>"),
          );
        }
      },
    ));

  it("go to V8's engine only if RE2 takes them too", () =>
    holds(
      textFrom([..."a1(){}[]|*+?^-,\\:", "{2}", "{1001}", "[:foo:]", "(?"], {
        maxLength: 6,
      }).filter((source) => toSafeNativeRegex(source, false)),
      (source) => {
        expect(() => new LinearRegex(source, false)).not.to.throw();
      },
    ));

  it("never go there if they can take exponential time", () => {
    const sources = ["^(a+)+$", "(a|a)*b", "(a|ab|b)+c", "(\\w+\\s?)*$", "(.*,){20}x", "(a*)*"];
    for (const source of [...sources, "a?".repeat(30) + "a".repeat(30)]) {
      expect(toSafeNativeRegex(source, false), source).to.equal(undefined);
    }
    expect(toSafeNativeRegex("(a|A)*b", true)).to.equal(undefined);
  });

  it("go there for shorter texts the more they can backtrack", () => {
    const maxLength = (source) => toSafeNativeRegex(source, false).maxLength;
    expect(maxLength("[0-9]+")).to.be.above(1e6);
    expect(maxLength('^(\\S+) (\\S+) \\[([^\\]]+)\\] "(GET|PUT) ([^"]*)" (\\d+)$')).to.be.above(
      1e6,
    );
    expect(maxLength("\\s+$")).to.be.within(500, 5000);
    expect(maxLength("a.*b.*c")).to.be.within(50, 500);
  });

  it("finish on long texts that would stall a backtracking engine", () => {
    const text = "a".repeat(100_000);
    for (const source of ["a*a*a*b", "^(a+)+b", "a.*a.*b"]) {
      expect(compileRegex(source).test(text), source).to.equal(false);
    }
    expect(compileRegex("(a+)a+!").replace(`${text}!`, "\\1")).to.equal(text.slice(1));
  });

  it("have RE2's syntax and meaning", () => {
    const replaced = (source, text) => compileRegex(source).replaceAll(text, "<\\0>");
    expect(replaced("\\p{Greek}+", "aβγ")).to.equal("a<βγ>");
    expect(replaced("\\Q.*\\E", "a.*")).to.equal("a<.*>");
    expect(replaced("(?i)é", "É")).to.equal("<É>");
    expect(replaced("\\s", "\u00a0 ")).to.equal("\u00a0< >");
    expect(replaced("^a", "aa")).to.equal("<a>a");
    expect(replaced("b*", "abc")).to.equal("<>a<b>c<>");
    expect(() => compileRegex("(?=a)")).to.throw("not a valid regex");
    expect(() => compileRegex("(a)\\1")).to.throw("not a valid regex");
  });

  it("may stand between quotes or slashes, with an i to ignore case", () => {
    for (const source of ['"^a"i', "/^a/i"]) expect(compileRegex(source).test("Ab")).to.equal(true);
    for (const source of ['"^a"', "/^a/"]) expect(compileRegex(source).test("Ab")).to.equal(false);
  });

  it("run as JavaScript has them when given as a RegExp", () => {
    expect(compileRegex(/(?<=a)(.)/y).replaceAll("abac", "\\1\\1")).to.equal("abbacc");
  });
});
