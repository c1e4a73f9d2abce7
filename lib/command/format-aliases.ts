// The flags that stand for other format flags, and those that are accepted and ignored.
import { READERS, WRITERS } from "../formats/choice.js";
import type { OptionBag, Shortcut } from "../options/options.js";

/** A flag that chooses formats, perhaps with some of their options. */
export interface FormatAlias {
  readonly flag: string;
  readonly help: string;
  readonly input?: OptionBag & { format: string };
  readonly output?: OptionBag & { format: string };
}

function bothWays(flag: string, format: string): FormatAlias {
  return { flag, help: `Short for --${format}.`, input: { format }, output: { format } };
}

export const FORMAT_ALIASES: readonly FormatAlias[] = [
  bothWays("-c", "csv"),
  bothWays("-t", "tsv"),
  bothWays("-j", "json"),
  {
    flag: "-p",
    help: "Reads and writes fields without names, with any number of spaces between them.",
    input: { format: "nidx", separator: " ", repeatSeparator: true },
    output: { format: "nidx", separator: " " },
  },
  {
    flag: "-T",
    help: "Reads and writes fields without names, with one tab between them.",
    input: { format: "nidx", separator: "\t", repeatSeparator: false },
    output: { format: "nidx", separator: "\t" },
  },
];

/** `--c2j` and the like: one for each pair of formats that have letters, and `b` for barred tables. */
export function conversions(): FormatAlias[] {
  const targets = [
    ...WRITERS.map(({ format }) => ({ letter: format.letter, output: { format: format.name } })),
    { letter: "b", output: { format: "pprint", barred: true } },
  ];
  return READERS.flatMap(({ format: { letter: from, name } }) =>
    targets
      .filter(({ letter }) => from !== undefined && letter !== undefined)
      .map(({ letter = "", output }) => ({
        flag: `--${from ?? ""}2${letter}`,
        help: `Short for --i${name} --o${output.format}${"barred" in output ? " --barred" : ""}.`,
        input: { format: name },
        output,
      })),
  );
}

export const IGNORED_FLAGS: readonly Shortcut[] = [
  {
    flag: ["--fflush", "--no-fflush"],
    help: "Ignored: output is written as soon as the input that it comes from has arrived.",
  },
  {
    flag: "--records-per-batch",
    placeholder: "n",
    help: "Ignored: a batch is whatever has arrived, and is never waited for.",
  },
  {
    flag: ["--hash-records", "--no-hash-records", "--mmap", "--no-mmap"],
    help: "Ignored: these tune the insides of Miller.",
  },
  {
    flag: ["--quote-minimal", "--quote-none", "--quote-numeric", "--quote-original"],
    help: "Ignored, as in Miller 6: a field is quoted when it needs to be.",
  },
  {
    flag: [
      "--jknquoteint",
      "--jquoteall",
      "--json-fatal-arrays-on-input",
      "--json-map-arrays-on-input",
      "--json-skip-arrays-on-input",
      "--jsonx",
      "--ojsonx",
      "--vflatsep",
    ],
    help: "Ignored, as in Miller 6: JSON keeps its types, its arrays and its nesting.",
  },
];
