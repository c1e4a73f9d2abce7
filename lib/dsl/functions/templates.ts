// Filling and taking apart templates with `{}` in them.
import { excerpt } from "../../errors/millrace-error.js";
import { infer } from "../../values/inference.js";
import { memoize } from "../../text/memoize.js";
import { refuse } from "../../values/operands.js";
import { stringOf } from "../../text/text-edits.js";
import { ErrorValue, type Value } from "../../values/value.js";
import { fieldText, shownText, withFloatFormat } from "./arguments.js";
import type { Creator, FunctionDefinition, Implementation } from "./definition.js";

/** Fixed texts, and between them the positions of arguments. The template itself is argument 0. */
type Template = readonly (string | number)[];

function parseTemplate(text: string): Template | ErrorValue {
  let unnumbered = 0;
  const parts = text.split(/\{(\d*)\}/).map((part, at) => {
    if (at % 2 === 0) return part;
    return part === "" ? ++unnumbered : Number(part);
  });
  return parts.includes(0) ? new ErrorValue("format counts its arguments from {1}") : parts;
}

const createFormat: Creator = (context) => {
  const templateOf = memoize(parseTemplate);
  return withFloatFormat(context, (...args) => {
    if (args.length === 0) return "";
    const text = stringOf(args[0]);
    const template = text === undefined ? refuse("format", args[0]) : templateOf(text);
    if (template instanceof ErrorValue) return template;
    let filled = "";
    for (const part of template) {
      if (typeof part === "string") filled += part;
      else if (part < args.length) filled += shownText(args[part]);
    }
    return filled;
  });
};

function unformatting(name: string, read: (piece: string) => Value): Implementation {
  return (template, value) => {
    const pattern = stringOf(template);
    const text = fieldText(value);
    if (pattern === undefined || text === undefined) return refuse(name, template, value);
    const pieces = piecesBetween(pattern.split("{}"), text);
    return pieces?.map(read) ?? new ErrorValue(`${excerpt(text)} does not fit ${excerpt(pattern)}`);
  };
}

/** What lies between the fixed parts of a text. Each piece is as short as it can be. */
function piecesBetween([first, ...others]: string[], text: string): string[] | undefined {
  if (!text.startsWith(first)) return undefined;
  const pieces: string[] = [];
  let start = first.length;
  for (const [index, part] of others.entries()) {
    const end = index < others.length - 1 ? text.indexOf(part, start) : text.lastIndexOf(part);
    if (end < start) return undefined;
    pieces.push(text.slice(start, end));
    start = end + part.length;
  }
  return start === text.length ? pieces : undefined;
}

export const templateFunctions: FunctionDefinition[] = [
  {
    name: "format",
    class: "string",
    arity: [0, Infinity],
    help: "Fills a template: each `{}` takes the next argument, and `{2}` the second. A missing argument is empty.",
    examples: [
      ['format("{} of {}", 3, 8)', '"3 of 8"'],
      ['format("{2}, {1}", "Ada", "Okafor")', '"Okafor, Ada"'],
    ],
    create: createFormat,
  },
  {
    name: "unformat",
    class: "string",
    arity: 2,
    help: "`unformat(template, s)` is the array of what stands in `s` for each `{}`, with numbers inferred. It is an error if `s` does not fit.",
    examples: [['unformat("{}x{} {}", "640x480 px")', '[640, 480, "px"]']],
    call: unformatting("unformat", infer),
  },
  {
    name: "unformatx",
    class: "string",
    arity: 2,
    help: "Like `unformat`, but all pieces are strings.",
    examples: [['unformatx("{}x{}", "640x480")', '["640", "480"]']],
    call: unformatting("unformatx", (piece) => piece),
  },
];
