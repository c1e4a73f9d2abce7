// The options that `put` and `filter` share.
import { DEFAULT_SEPARATORS, type Separators } from "../../dsl/runtime/state.js";
import type { UserFunction } from "../../dsl/runtime/user-functions.js";
import type { ProgramText } from "../../dsl/syntax/place.js";
import { TREE_STYLES } from "../../dsl/syntax/print-tree.js";
import { readProgramFiles } from "../../dsl/syntax/program-files.js";
import { isRecord } from "../../records/plain-values.js";
import * as type from "../../options/option-types.js";
import type { Given, OptionBag, OptionTable, OptionType, Shortcut } from "../../options/options.js";
import { outputFormat } from "../shared/format-options.js";

/** The text of a program, or its pieces: texts, and files or folders of `.mlr` files. */
export type ProgramSource = string | readonly (string | { readonly file: string | URL })[];

const source: OptionType<ProgramSource, ProgramText[]> = {
  placeholder: "program",
  parse: (word) => word,
  check: (value) =>
    [value].flat().flatMap((piece) => {
      if (typeof piece === "string") return [{ text: piece }];
      const { file } = Object(piece) as OptionBag;
      if (file === undefined) throw type.mustBe("the text of a program", piece);
      return readProgramFiles(type.path.check(file));
    }),
};

function objectOf<Type>(
  expected: string,
  isValid: (value: unknown, name: string) => boolean,
): OptionType<Type> {
  return type.programValue<Type>(
    expected,
    (given) =>
      isRecord(given) && Object.entries(given).every(([name, value]) => isValid(value, name)),
  );
}

const assignment: OptionType<string, readonly [string, string]> = {
  parse: (word) => word,
  check(value) {
    const match = /^([^=]+)=(.*)$/s.exec(type.text.check(value));
    if (!match) throw type.mustBe("name=value", value);
    return [match[1], match[2]];
  },
};

export const programOptions = {
  source: { type: source, positional: true, required: true, help: "The program." },
  variables: {
    type: objectOf<Readonly<Record<string, unknown>>>("an object", () => true),
    help: "Presets @-variables: `{ rate: 0.92 }` is `@rate`. Strings stay strings.",
  },
  assignments: {
    type: {
      ...type.listOf(assignment),
      placeholder: "name=value",
      parse: (word: string) => [word],
    },
    flag: "-s",
    repeats: true,
    default: [],
    help: "Presets an @-variable from text such as `rate=0.92`, which is a number if it looks like one.",
  },
  functions: {
    type: objectOf<Readonly<Record<string, UserFunction>>>(
      "an object of functions",
      (value) => typeof value === "function",
    ),
    help: "JavaScript functions for the program to call. They take and give plain values.",
  },
  load: {
    type: type.listOf(type.path),
    default: [],
    help: "Files, or folders of `.mlr` files, that come before the program.",
  },
  quiet: {
    type: type.toggle,
    flag: "-q",
    help: "Passes on only the records that the program emits.",
  },
  invert: {
    type: type.toggle,
    flag: "-x",
    help: "Keeps the records that the condition would drop, and drops the others.",
  },
  redirectFormat: {
    type: outputFormat,
    help: "The format of records that `tee` and `emit` redirect: its name, or an object with its options. By default it comes from the file's extension, or else is JSON Lines.",
  },
  separators: {
    type: objectOf<Separators>(
      "an object of strings named IFS, IPS, IRS, OFS, OPS or ORS",
      (value, name) =>
        Object.hasOwn(DEFAULT_SEPARATORS, name) &&
        (typeof value === "string" || value === undefined),
    ),
    internal: true,
    help: "The values of `IFS`, `IPS`, `IRS`, `OFS`, `OPS` and `ORS`.",
  },
  unassignedLocals: {
    type: type.choice(["warn", "fail"]),
    presets: { "-w": "warn", "-W": "fail" },
    help: "Warns of local variables that are read before anything assigns them, or fails if there are any.",
  },
  echo: { type: type.toggle, flag: "-E", help: "Prints the program before it runs." },
  tree: {
    type: type.choice(TREE_STYLES),
    presets: { "-p": "indented", "-d": "parenthesized", "-D": "oneLine" },
    help: "Prints the syntax tree before the program runs: indented, in parentheses, or on one line.",
  },
  parseOnly: { type: type.toggle, flag: "-X", help: "Parses the program and does not run it." },
  explain: {
    type: type.toggle,
    flag: "--explain",
    help: "Checks the program and says whether it is valid, without running it.",
  },
} satisfies OptionTable;

/** The options of `put` and `filter`. */
export type ProgramOptions = Omit<Given<typeof programOptions>, "source">;

function withPiece(piece: ProgramSource[number], { source = [] }: OptionBag): OptionBag {
  return { source: [source, piece].flat() };
}

export const programShortcuts: readonly Shortcut[] = [
  {
    flag: "-f",
    placeholder: "file",
    help: "Takes the program, or a piece of it, from a file or a folder of `.mlr` files.",
    apply: (file, sofar) => withPiece({ file }, sofar),
  },
  {
    flag: "-e",
    placeholder: "program",
    help: "A piece of the program. Pieces run in the order given.",
    apply: withPiece,
  },
  { flag: "-v", help: "The same as -E -p.", apply: () => ({ echo: true, tree: "indented" }) },
  { flag: ["-S", "-F"], help: "Accepted for Miller 5's sake, and ignored." },
];

/** The options with the program among them. What is not an object is left for the check to refuse. */
export function withSource(source: ProgramSource, options: unknown = {}): unknown {
  return isRecord(options) ? { ...options, source } : options;
}
