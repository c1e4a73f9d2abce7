// Case, whitespace and character sets. These functions leave all but strings as they are.
import { infer } from "../../values/inference.js";
import {
  capitalize,
  cleanWhitespace,
  collapseWhitespace,
  editString,
  fromLatin1,
  lowerCase,
  recode,
  strip,
  stripLeft,
  stripRight,
  toLatin1,
  upperCase,
} from "../../text/text-edits.js";
import type { Value } from "../../values/value.js";
import type { FunctionDefinition, Implementation } from "./definition.js";

function onString(edit: (text: string) => Value): Implementation {
  return (value) => editString(value, edit);
}

export const cleaningFunctions: FunctionDefinition[] = [
  {
    name: "toupper",
    class: "string",
    arity: 1,
    help: "A string in capital letters.",
    examples: [['toupper("Åsa")', '"ÅSA"']],
    call: onString(upperCase),
  },
  {
    name: "tolower",
    class: "string",
    arity: 1,
    help: "A string in small letters.",
    examples: [['tolower("Åsa")', '"åsa"']],
    call: onString(lowerCase),
  },
  {
    name: "capitalize",
    class: "string",
    arity: 1,
    help: "A string with a capital first letter, and the rest as it was.",
    examples: [['capitalize("élan vital")', '"Élan vital"']],
    call: onString(capitalize),
  },
  {
    name: "lstrip",
    class: "string",
    arity: 1,
    help: "Removes spaces and tabs from the start of a string.",
    examples: [['lstrip("  a ")', '"a "']],
    call: onString(stripLeft),
  },
  {
    name: "rstrip",
    class: "string",
    arity: 1,
    help: "Removes spaces and tabs from the end of a string.",
    examples: [['rstrip(" a  ")', '" a"']],
    call: onString(stripRight),
  },
  {
    name: "strip",
    class: "string",
    arity: 1,
    help: "Removes spaces and tabs from both ends of a string.",
    examples: [['strip(" a b ")', '"a b"']],
    call: onString(strip),
  },
  {
    name: "collapse_whitespace",
    class: "string",
    arity: 1,
    help: "Turns each run of whitespace into one space.",
    examples: [['collapse_whitespace("  a   b")', '" a b"']],
    call: onString(collapseWhitespace),
  },
  {
    name: "clean_whitespace",
    class: "string",
    arity: 1,
    help: "Collapses whitespace and strips both ends. If a number is left, it counts as one.",
    examples: [
      ['clean_whitespace("  a   b ")', '"a b"'],
      ['clean_whitespace(" 12 ") + 1', "13"],
    ],
    call: onString((text) => infer(cleanWhitespace(text))),
  },
  {
    name: "latin1_to_utf8",
    class: "string",
    arity: 1,
    help: "Reads the bytes of a string as Latin-1. In a map or an array it converts every string and key.",
    examples: [['latin1_to_utf8("caf\\xe9")', '"café"']],
    call: (value) => recode(value, fromLatin1),
  },
  {
    name: "utf8_to_latin1",
    class: "string",
    arity: 1,
    help: "Turns a string into Latin-1 bytes, or into an error if Latin-1 lacks one of its characters. In a map or an array it converts every string and key.",
    examples: [['hex_encode(utf8_to_latin1("café"))', '"636166e9"']],
    call: (value) => recode(value, toLatin1),
  },
];
