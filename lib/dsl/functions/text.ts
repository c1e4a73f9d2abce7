// Measuring, joining, cutting, padding and searching text.
import { MillraceError } from "../../errors/millrace-error.js";
import { isMissing, refuse } from "../../values/operands.js";
import { characterCount } from "../../text/text.js";
import { sliceCharacters, stringOf } from "../../text/text-edits.js";
import { ErrorValue, isCollection, type Value } from "../../values/value.js";
import { integerOf, plainText, withFloatFormat } from "./arguments.js";
import type { FunctionDefinition, Implementation } from "./definition.js";

/** Well below the longest string that V8 can make. */
const MAX_PADDED_LENGTH = 2 ** 27;

function concatenate(a: Value, b: Value): Value {
  if (typeof a === "string" && typeof b === "string") return a + b;
  const left = plainText(a);
  const right = plainText(b);
  if (left !== undefined && right !== undefined) return left + right;
  if (Buffer.isBuffer(a) && Buffer.isBuffer(b)) return Buffer.concat([a, b]);
  if (a instanceof Map || (isMissing(a) && isCollection(b))) return undefined;
  if (a === undefined || (a === null && b !== undefined)) return right ?? b;
  if ((b === undefined || b === null) && !Array.isArray(a)) return left ?? a;
  return refuse(".", a, b);
}

function lengthOf(value: Value): Value {
  if (Buffer.isBuffer(value)) return value.length;
  const text = stringOf(value);
  return text === undefined ? refuse("strlen", value) : characterCount(text);
}

/** `base` is the position of the first character. Positions outside the text are moved inside. */
function substring(name: string, base: 0 | 1): Implementation {
  return (value, from, to) => {
    if (value === undefined || from === undefined || to === undefined) return undefined;
    const whole = Buffer.isBuffer(value) ? value : plainText(value);
    const first = from === "" ? base : integerOf(from);
    const last = to === "" ? -1 : integerOf(to);
    if (whole === undefined || first === undefined || last === undefined) {
      return refuse(name, value, from, to);
    }
    const isText = typeof whole === "string";
    const length = isText && (first < 0 || last < 0) ? characterCount(whole) : whole.length;
    const start = Math.max(first < 0 ? first + length : first - base, 0);
    const end = Math.max((last < 0 ? last + length : last - base) + 1, start);
    return isText ? sliceCharacters(whole, start, end) : whole.subarray(start, end);
  };
}

function truncate(value: Value, most: Value): Value {
  if (value === undefined || most === undefined) return undefined;
  const text = stringOf(value);
  const length = integerOf(most);
  if (text === undefined || length === undefined) return refuse("truncate", value, most);
  if (length < 0) return new ErrorValue("truncate cannot use a negative length");
  return sliceCharacters(text, 0, length);
}

function padding(name: string, attach: (text: string, pad: string) => string): Implementation {
  return (value, width, filler) => {
    if (value === undefined) return undefined;
    const text = plainText(value);
    const length = integerOf(width);
    const unit = plainText(filler);
    if (text === undefined || length === undefined || !unit) {
      return refuse(name, value, width, filler);
    }
    if (length > MAX_PADDED_LENGTH) {
      throw new MillraceError("LIMIT_EXCEEDED", `${name} cannot pad to ${length} characters`);
    }
    const times = Math.floor((length - characterCount(text)) / characterCount(unit));
    return attach(text, unit.repeat(Math.max(times, 0)));
  };
}

function searching(
  name: string,
  ifAbsent: Value,
  search: (text: string, part: string) => Value,
): Implementation {
  return (whole, part) => {
    if (whole === undefined || part === undefined) return ifAbsent;
    const text = plainText(whole);
    const wanted = plainText(part);
    if (text === undefined || wanted === undefined) return refuse(name, whole, part);
    return search(text, wanted);
  };
}

const contains = searching("contains", false, (text, part) => text.includes(part));

const positionOf = searching("index", -1, (text, part) => {
  const at = text.indexOf(part);
  return at < 0 ? -1 : characterCount(text.slice(0, at)) + 1;
});

const padLeft = padding("leftpad", (text, pad) => pad + text);
const padRight = padding("rightpad", (text, pad) => text + pad);

export const textFunctions: FunctionDefinition[] = [
  {
    name: ".",
    class: "string",
    arity: 2,
    help: "Joins two values as text, or two bytes values. After a map it looks up a key, as in `$req.method`.",
    examples: [['"row" . 7', '"row7"']],
    create: (context) => withFloatFormat(context, concatenate),
  },
  {
    name: "strlen",
    class: "string",
    arity: 1,
    help: "The number of characters in a string, or of bytes in a bytes value. For a number, use `strlen(string(x))`.",
    examples: [['strlen("héllo")', "5"]],
    call: lengthOf,
  },
  {
    name: "substr0",
    class: "string",
    arity: 3,
    help: "`substr0(s, m, n)` is the characters from `m` to `n`, both included, counted from 0. Negative positions count from the end.",
    examples: [['substr0("millrace", 4, -1)', '"race"']],
    create: (context) => withFloatFormat(context, substring("substr0", 0)),
  },
  {
    name: "substr1",
    class: "string",
    arity: 3,
    help: "`substr1(s, m, n)` is the characters from `m` to `n`, both included, counted from 1. Negative positions count from the end.",
    examples: [['substr1("millrace", 1, 4)', '"mill"']],
    create: (context) => withFloatFormat(context, substring("substr1", 1)),
  },
  {
    name: "substr",
    class: "string",
    arity: 3,
    help: "The same as `substr0`: it counts from 0, unlike indexes and slices.",
    examples: [['substr("millrace", 0, 3)', '"mill"']],
    create: (context) => withFloatFormat(context, substring("substr", 0)),
  },
  {
    name: "truncate",
    class: "string",
    arity: 2,
    help: "Cuts a string down to at most so many characters.",
    examples: [['truncate("héllo", 2)', '"hé"']],
    call: truncate,
  },
  {
    name: "leftpad",
    class: "string",
    arity: 3,
    help: "`leftpad(s, n, pad)` puts as many whole copies of `pad` before `s` as fit in `n` characters.",
    examples: [['leftpad(42, 5, "0")', '"00042"']],
    create: (context) => withFloatFormat(context, padLeft),
  },
  {
    name: "rightpad",
    class: "string",
    arity: 3,
    help: "`rightpad(s, n, pad)` puts as many whole copies of `pad` after `s` as fit in `n` characters.",
    examples: [['rightpad("ab", 7, "-=")', '"ab-=-="']],
    create: (context) => withFloatFormat(context, padRight),
  },
  {
    name: "contains",
    class: "string",
    arity: 2,
    help: "Whether the second argument occurs, as text, in the first. To search an array, use `hasvalue`.",
    examples: [['contains("millrace", "lr")', "true"]],
    create: (context) => withFloatFormat(context, contains),
  },
  {
    name: "index",
    class: "string",
    arity: 2,
    help: "Where the second argument first occurs, as text, in the first, in characters from 1. It is -1 if nowhere.",
    examples: [['index("héllo", "l")', "3"]],
    create: (context) => withFloatFormat(context, positionOf),
  },
];
