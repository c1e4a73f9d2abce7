// The help pages that are written out here, and not generated from a verb, flag or function.
import { colorCodesByName } from "../../command/color-names.js";
import { RESET, sequenceOfCode, STYLES } from "../../command/colors.js";
import { type Block, commandExample, glossary, wrap } from "./layout.js";

const BASIC_EXAMPLES = [
  "--icsv --opprint cat orders.csv",
  "--auto --ojson head -n 3 export.xlsx",
  "--csv sort -f shape -nr quantity orders.csv",
  "--csv filter '$color == \"red\"' then cut -f id,shape orders.csv",
  "--c2j put '$total = $quantity * $rate' orders.csv",
  "--c2p --from orders.csv stats1 -a mean,max -f quantity -g shape",
];

export function examplesGuide(): Block[] {
  return [{ heading: "Examples" }, BASIC_EXAMPLES.map(commandExample).join("\n")];
}

export function overview(verbNames: readonly string[]): Block[] {
  return [
    { heading: "Usage: millrace [main flags] verb [flags] [then verb [flags] ...] [file ...]" },
    wrap(`Cuts, sorts, joins and sums up records in CSV, JSON, logs, Parquet, Excel and other formats,
      with the command line of Miller. Without files it reads standard input. --auto works out how
      to read a file; without that or a format flag, it reads and writes lines of key=value pairs.`),
    ...examplesGuide(),
    { heading: "Verbs" },
    wrap(verbNames.join(" "), "  "),
    { heading: "More help" },
    glossary([
      ["millrace VERB --help", "What a verb does, and its flags."],
      ["millrace help flags", "The main flags."],
      ["millrace help NAME", "A verb, function, keyword or flag."],
      ["millrace help find TEXT", "All of those whose names have this text in them."],
      ["millrace help --as-json", "All of those as JSON, or with --index just their summaries."],
      ["millrace help terminals", "The other commands, such as inspect, repl and mcp."],
      ["millrace help topics", "The other topics."],
    ]),
  ];
}

export function mlrrcGuide(): Block[] {
  return [
    { heading: ".mlrrc" },
    wrap(`Default main flags come from ~/.mlrrc, then miller/mlrrc in XDG_CONFIG_HOME or ~/.config,
      then ./.mlrrc, and the command line wins over all. If MLRRC is set, only the file that it
      names is read. MLRRC=__none__ and --norc read none.`),
    wrap(`Each line has one flag, whose dashes may be left out. A # starts a comment. The lines
      below [name] apply only with --profile name.`),
    "  icsv\n  ofmt %.2f\n\n  [report]\n  opprint\n  barred",
    wrap(`Since such a file may have come with someone else's data, it cannot have flags that run a
      command, load code, write a file or send the job elsewhere: --prepipe, --prepipex, --load,
      --mload, -I, --rejects, --checkpoint, --output-dir, --cluster and the profilers. The fixed
      ones such as --prepipe-gunzip are allowed.`),
  ];
}

export function colorGuide(): Block[] {
  return [
    { heading: "Colours" },
    wrap(`Field names stand out when standard output is a terminal. -M, NO_COLOR and MLR_NO_COLOR
      turn that off; -C and MLR_ALWAYS_COLOR turn it on for pipes and files too. Flags win over
      variables.`),
    wrap(`--key-color, --value-color and --help-color choose the colours, as do MLR_KEY_COLOR,
      MLR_VALUE_COLOR and MLR_HELP_COLOR. --list-color-names and --list-color-codes show the
      choices, which hyphens can join.`),
    `${commandExample("-C --key-color bold-orchid --c2p cat orders.csv")} | less -R`,
  ];
}

/** The words, other than the byte tools, that a command can start with. */
export const FIRST_WORDS: Readonly<Record<string, string>> = {
  help: "Shows help; see `millrace help topics`.",
  inspect: "Shows how --auto reads a file, and the flags that do the same.",
  repl: "Runs statements of the expression language as they are typed.",
  script: "Runs a program that asks for records as it needs them.",
  worker: "Works on the jobs of a cluster; see `millrace worker --help`.",
  which: "Finds the verbs and functions for a task that is given in plain words.",
  skill: "Prints or installs the Agent Skill that teaches an assistant to use millrace.",
  mcp: "Serves an assistant by the Model Context Protocol; see `millrace mcp --help`.",
  completion: "Prints a script that completes commands in bash or zsh.",
  version: "Shows the version.",
  "aux-list": "Lists the tools that work on bytes.",
};

export function terminalsGuide(): Block[] {
  return [
    { heading: "In place of flags and verbs, the first word can be" },
    glossary(Object.entries(FIRST_WORDS)),
  ];
}

export function colorNames(): Block[] {
  const lines = [
    ...Array.from(STYLES, ([name, sequence]) => sequence + name + RESET),
    ...Array.from(
      colorCodesByName(),
      ([name, code]) => `${sequenceOfCode(code)}${name.padEnd(20)}${RESET} ${code}`,
    ),
  ];
  return [lines.join("\n")];
}

export function colorCodes(): Block[] {
  const cells = Array.from({ length: 256 }, (_, code) => {
    const gap = code % 16 === 15 ? "\n" : " ";
    return sequenceOfCode(code) + String(code).padStart(3) + RESET + gap;
  });
  return [cells.join("")];
}
