// Matching and replacing, by regex and by plain text.
import { fromPlainValue } from "../../records/plain-values.js";
import { memoize } from "../../text/memoize.js";
import { refuse } from "../../values/operands.js";
import { compileQuotedRegex, type Regex, type Span } from "../../text/regex/regex.js";
import { characterCount, textOf } from "../../text/text.js";
import { replaceEvery, replaceFirst, stringOf } from "../../text/text-edits.js";
import type { Value, ValueMap } from "../../values/value.js";
import { Matcher } from "../runtime/matching.js";
import { fieldText, plainText, withFloatFormat } from "./arguments.js";
import type { Creator, FunctionContext, FunctionDefinition, Implementation } from "./definition.js";

type Replace = (text: string, search: string, replacement: string) => string;

/** The result is a string, but if it is spelled like a number it counts as one. */
function newString(text: string, { settings }: FunctionContext): Value {
  return fromPlainValue(text, settings.infer);
}

/** A value in which nothing is replaced stays as it is. */
function replacing(name: string, replace: Replace, context: FunctionContext): Implementation {
  return withFloatFormat(context, (value, search, replacement) => {
    if (value === undefined || search === undefined || replacement === undefined) return undefined;
    const text = fieldText(value);
    const oldText = fieldText(search);
    const newText = fieldText(replacement);
    if (text === undefined || oldText === undefined || newText === undefined) {
      return refuse(name, value, search, replacement);
    }
    const replaced = replace(text, oldText, newText);
    return replaced === text ? value : newString(replaced, context);
  });
}

function replacingMatches(name: string, method: "replace" | "replaceAll"): Creator {
  return (context) => {
    const regexOf = memoize(compileQuotedRegex);
    const replace: Replace = (text, pattern, replacement) =>
      regexOf(pattern)[method](text, replacement);
    return replacing(name, replace, context);
  };
}

function matching(name: string, use: (text: string, regex: Regex, extra: Value) => Value): Creator {
  return (context) => {
    const regexOf = memoize(compileQuotedRegex);
    return withFloatFormat(context, (value, pattern, extra) => {
      const text = plainText(value);
      const source = stringOf(pattern);
      if (text === undefined || source === undefined) return refuse(name, value, pattern);
      return use(text, regexOf(source), extra);
    });
  };
}

/**
 * `=~` and `!=~` as plain functions. They set no captures; compiled programs call `Matcher`
 * directly for that.
 */
function matchOperator(operator: string): Creator {
  return () => {
    const matcher = new Matcher(operator, textOf);
    return (subject, pattern) => matcher.match(subject, pattern, undefined);
  };
}

function extracting(name: string): Creator {
  return (context) =>
    matching(name, (text, regex, otherwise) => {
      const match = regex.match(text)?.groups[0];
      return match === undefined ? otherwise : newString(match, context);
    })(context);
}

function describeMatch(text: string, regex: Regex): ValueMap {
  const spans = regex.spans(text);
  const description: ValueMap = new Map([["matched", spans !== undefined]]);
  if (!spans) return description;

  const capture = (span: Span): string => (span ? text.slice(...span) : "");
  const start = (span: Span): number => (span ? characterCount(text.slice(0, span[0])) + 1 : -1);
  const end = (span: Span): number => (span ? characterCount(text.slice(0, span[1])) : -1);
  const [whole, ...groups] = spans;
  description.set("full_capture", capture(whole));
  description.set("full_start", start(whole));
  description.set("full_end", end(whole));
  if (groups.length === 0) return description;
  description.set("captures", groups.map(capture));
  description.set("starts", groups.map(start));
  description.set("ends", groups.map(end));
  return description;
}

export const patternFunctions: FunctionDefinition[] = [
  {
    name: "=~",
    class: "boolean",
    arity: 2,
    regexArgument: 1,
    help: 'Whether a regex matches somewhere in a text. After it, `"\\0"` to `"\\9"` in string literals stand for the match and its groups. `"..."i` ignores case.',
    examples: [['"ab12" =~ "([0-9]+)" ? "<\\1>" : "none"', '"<12>"']],
    create: matchOperator("=~"),
  },
  {
    name: "!=~",
    class: "boolean",
    arity: 2,
    regexArgument: 1,
    help: "Whether a regex matches nowhere in a text. It sets the captures as `=~` does.",
    examples: [['"abc" !=~ "^b"', "true"]],
    create: matchOperator("!=~"),
  },
  {
    name: "sub",
    class: "string",
    arity: 3,
    regexArgument: 1,
    help: "`sub(s, regex, new)` replaces the first match. In `new`, `\\0` stands for the match and `\\1` to `\\9` for its groups.",
    examples: [['sub("Lind, Åsa", "(.+), (.+)", "\\2 \\1")', '"Åsa Lind"']],
    create: replacingMatches("sub", "replace"),
  },
  {
    name: "gsub",
    class: "string",
    arity: 3,
    regexArgument: 1,
    help: "`gsub(s, regex, new)` replaces every match. In `new`, `\\0` stands for the match and `\\1` to `\\9` for its groups.",
    examples: [['gsub("a1b22", "[0-9]+", "<\\0>")', '"a<1>b<22>"']],
    create: replacingMatches("gsub", "replaceAll"),
  },
  {
    name: "ssub",
    class: "string",
    arity: 3,
    help: "`ssub(s, old, new)` replaces the first occurrence of plain text.",
    examples: [['ssub("a.b.c", ".", "/")', '"a/b.c"']],
    create: (context) => replacing("ssub", replaceFirst, context),
  },
  {
    name: "gssub",
    class: "string",
    arity: 3,
    help: "`gssub(s, old, new)` replaces every occurrence of plain text.",
    examples: [['gssub("a.b.c", ".", "/")', '"a/b/c"']],
    create: (context) => replacing("gssub", replaceEvery, context),
  },
  {
    name: "regextract",
    class: "string",
    arity: 2,
    regexArgument: 1,
    help: "The first match of a regex in a text. Without one it is absent, so that nothing is assigned. Digits count as a number, as do those that `sub` leaves.",
    examples: [['regextract("order A-17 sent", "[A-Z]-[0-9]+")', '"A-17"']],
    create: extracting("regextract"),
  },
  {
    name: "regextract_or_else",
    class: "string",
    arity: 3,
    regexArgument: 1,
    help: "The first match of a regex in a text, or else the third argument.",
    examples: [['regextract_or_else("no order", "[0-9]+", "none")', '"none"']],
    create: extracting("regextract_or_else"),
  },
  {
    name: "strmatch",
    class: "string",
    arity: 2,
    regexArgument: 1,
    help: "Whether a regex matches somewhere in a text. Unlike `=~` it sets no captures.",
    examples: [['strmatch("millrace", "l+r")', "true"]],
    create: matching("strmatch", (text, regex) => regex.test(text)),
  },
  {
    name: "strmatchx",
    class: "string",
    arity: 2,
    regexArgument: 1,
    help: "A map that says whether a regex matches a text and, if so, the text, start and end of the match and of each group. Positions count characters from 1.",
    examples: [
      ['strmatchx("abc", "x")', '{"matched": false}'],
      [
        'strmatchx("id=42", "=([0-9]+)")',
        '{"matched": true, "full_capture": "=42", "full_start": 3, "full_end": 5, "captures": ["42"], "starts": [4], "ends": [5]}',
      ],
    ],
    create: matching("strmatchx", describeMatch),
  },
];
