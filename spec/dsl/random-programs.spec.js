import { expect } from "chai";
import fc from "fast-check";
import { MillraceError, put, writeJson } from "millrace";
import { FUNCTIONS } from "../../build/dsl/functions/index.js";
import { KEYWORDS } from "../../build/dsl/keywords.js";
import { holds, textFrom } from "../support/properties.js";
import { collect } from "../support/streams.js";
import { outputOf } from "./programs.js";

const RECORDS = [
  { i: 3, x: -0.5, s: "ab c", e: "", m: { k: [1, { z: null }] } },
  { s: "7", i: 2n ** 62n },
];

const ATOMS =
  String.raw`0 1 -1 2 7 64 0.5 -2.5 1e308 0xff 9223372036854775807 Inf NaN true false null
  "" "abc" "é😀" "%d" "%Y-%m-%d" "(a)|b" "\1" "," "2026-03-01T00:00:00Z" "Europe/Oslo" b"\xff" "a"i
  $i $x $s $e $m $no $* $[[1]] $[[[2]]] @v @no @* a b NR NF FILENAME [] {} [3,1,2] {"a":1,"b":"c"}
  f func(p){return(p)} func(p,q){return(p<=>q)} (1+"a")`.split(/\s+/);

const TARGETS = "$i $m $new $* $[[1]] $[[[2]]] $[a] @v @* @[b] a b".split(" ");

const isNamed = ({ name }) => /^\w+$/.test(name);
const ranges = (definitions) =>
  definitions.map(({ name, arity }) => ({
    name,
    fewest: [arity].flat()[0],
    most: [arity].flat().at(-1),
  }));
const CALLABLE = ranges(FUNCTIONS.filter((one) => isNamed(one) && !one.hasSideEffects));
const BINARY = ranges(FUNCTIONS.filter((one) => !isNamed(one))).filter(({ most }) => most === 2);

/** A template whose holes are arbitraries. */
function form(pieces, ...holes) {
  return fc.tuple(...holes).map((parts) => String.raw({ raw: pieces }, ...parts));
}

function callOn(argument) {
  return fc.constantFrom(...CALLABLE).chain(({ name, fewest, most }) => {
    const args = fc.array(argument, { minLength: fewest, maxLength: Math.min(most, fewest + 2) });
    return args.map((all) => `${name}(${all.join(", ")})`);
  });
}

const atom = fc.constantFrom(...ATOMS);

function expressionOf(depth) {
  if (depth === 0) return atom;
  const inner = expressionOf(depth - 1);
  return fc.oneof(
    atom,
    callOn(inner),
    form`(${inner} ${fc.constantFrom(...BINARY.map(({ name }) => name))} ${inner})`,
    form`(${fc.constantFrom("-", "+", "!", "~")} ${inner})`,
    form`(${inner} ? ${inner} : ${inner})`,
    form`(${inner})[${inner}]`,
    form`(${inner})[${inner}:${inner}]`,
    form`[${inner}, {${inner}: ${inner}}]`,
  );
}

/** Every loop is over a collection or a count, so that each program ends. */
function statementOf(depth) {
  const value = expressionOf(2);
  const base = fc.constantFrom(...TARGETS);
  const target = fc.oneof(base, form`${fc.constantFrom("$m", "$*", "@v", "a")}[${atom}]`);
  const simple = [
    form`${target} ${fc.constantFrom("=", "=", "+=", ".=", "??=", "&&=", "min=")} ${value}`,
    form`unset ${target}`,
    form`${fc.constantFrom("print", "dump", "filter", "emit1", "emitf", "emit", "emitp")} [${value}][1]`,
    form`${fc.constantFrom("emit", "emitp")} (${value}, ${value}), ${atom}`,
    form`emit ${fc.constantFrom("@*", "@v", "$*", "$m", "a")}, ${atom}, ${atom}`,
    form`if (true) { ${fc.constantFrom("var", "num", "str", "map", "funct")} c = ${value} }`,
  ];
  if (depth === 0) return fc.oneof(...simple);
  const body = statementOf(depth - 1);
  return fc.oneof(
    ...simple,
    form`if (is_string(${value})) { ${body} } else { ${body} }`,
    form`for (${fc.constantFrom("a", "a, b", "(a, b), c")} in ${value}) { ${body} }`,
    form`for (int n = 0; n < 2; n += 1) { ${body} }`,
  );
}

/** Runs a program through a writer. `codes` are the failures that it may have. */
async function survives(source, codes) {
  try {
    const stage = put(source, { seed: 1, print: () => {}, onWarning: () => {} });
    await collect(RECORDS, stage, writeJson({ onWarning: () => {} }));
  } catch (error) {
    if (!(error instanceof MillraceError)) throw error;
    expect(codes).to.include(error.code, error.message);
  }
}

const AT_RUN_TIME = ["PROGRAM_FAILED", "BAD_VALUE", "BAD_OPTION", "LIMIT_EXCEEDED"];
const PRELUDE = 'func f(p) { return [p] } a = [5, {"k": 6}]; b = "k"; @v = {"k": {"l": 1}};';

describe("random programs", function () {
  this.timeout(0);

  it("never crash in a function, whatever its arguments", async () => {
    const calls = fc.array(callOn(atom), { minLength: 8, maxLength: 8 });
    await holds(calls, async (all) => {
      for (const call of all) await survives(`${PRELUDE} $y = ${call}`, AT_RUN_TIME);
    });
  });

  it("never crash in an expression", async () => {
    await holds(expressionOf(3), (value) => survives(`${PRELUDE} $y = ${value}`, AT_RUN_TIME));
  });

  it("never crash in statements", async () => {
    const statements = fc.array(statementOf(2), { minLength: 1, maxLength: 5 });
    await holds(statements, (all) => survives(PRELUDE + all.join(";\n"), AT_RUN_TIME));
  });

  it("compile or are refused at a place, whatever their tokens", async () => {
    const symbols = [..."(){}[];,:?=>|.\"#\\$@\n'", "$[", "@[", "+=", "**"];
    const words = [...KEYWORDS.map(({ name }) => name), ...symbols, ...ATOMS];
    const examples = fc.constantFrom(...KEYWORDS.map(({ example }) => example.split(" ")));
    const noise = fc.array(fc.constantFrom(...words), { maxLength: 3 });
    const edits = fc.array(fc.tuple(examples, fc.nat(12), fc.nat(2), noise), { minLength: 10 });
    await holds(edits, async (all) => {
      for (const [example, at, removed, added] of all) {
        try {
          put(example.toSpliced(at, removed, ...added).join(" "));
        } catch (error) {
          if (!(error instanceof MillraceError)) throw error;
          expect(error.program.column).to.be.at.least(1);
        }
      }
    });
  });
});

describe("hostile text", () => {
  const pieces = ["${", "*/", "//", "\u2028", "</script>", "__proto__", "throw 7;", "k0", "table"];
  const hostile = textFrom([..."\"'`\\\n;(){[] $#", ...pieces], { minLength: 1 });
  const quoted = (text) => `"${text.replace(/["\\]/g, "\\$&")}"`;

  /** Runs something, and gives the JavaScript that was compiled meanwhile. */
  async function sourcesDuring(action) {
    const original = globalThis.Function;
    const sources = [];
    globalThis.Function = new Proxy(original, {
      construct(target, args) {
        sources.push(args.at(-1));
        return new target(...args);
      },
    });
    try {
      await action();
    } finally {
      globalThis.Function = original;
    }
    return sources;
  }

  it("in names, strings and regexes leaves the generated code the same", async () => {
    const sourcesFor = (text) => {
      const [name, variable] = [`name${text}`, `variable${text}`];
      const literal = text.replace(/[^\w\u2028]/g, "\\$&").replaceAll("\\\n", "\\n");
      const program = `@{${variable}} = \${${name}}; $out = @{${variable}} . ${quoted(`text${text}`)};
        $isMatch = $out =~ "${literal}$" # ${JSON.stringify(text)}`;
      return sourcesDuring(async () => {
        const output = await outputOf(program, [{ [name]: "a " }]);
        expect(output).to.eql([{ [name]: "a ", out: `a text${text}`, isMatch: true }]);
      });
    };
    const harmless = await sourcesFor("harmless");
    expect(harmless).to.have.length(1);
    await holds(hostile, async (text) => {
      expect(await sourcesFor(text)).to.eql(harmless);
    });
  });

  it("may be the names of JavaScript, and of the generated code", async () => {
    for (const name of [
      "this",
      "process",
      "constructor",
      "__proto__",
      "yield",
      "t",
      "at",
      "k0",
      "v0",
    ]) {
      const program = `func ${name}_(${name}) { return ${name} + 1 } ${name} = 1; $y = ${name}_(${name})`;
      expect(await outputOf(program)).to.eql([{ y: 2 }]);
    }
  });
});
