// The values of the variables IFS, OFS and so on in the expression language.
import type { Formats, FormatSide } from "./format-flags.js";

type Kind = "separator" | "pairSeparator" | "recordSeparator";

/**
 * The values that Miller gives these variables in formats that have no such option, or no fixed
 * default for it.
 */
const CUSTOMARY: Readonly<Partial<Record<string, Partial<Record<Kind, string>>>>> = {
  csv: { separator: "," },
  csvlite: { separator: "," },
  markdown: { separator: " " },
  nidx: { separator: " " },
  xtab: { separator: "\n", recordSeparator: "\n\n" },
};

export function separatorsOf({ input, output }: Formats): Record<string, string> {
  return {
    IFS: separatorOf(input, "separator"),
    IPS: separatorOf(input, "pairSeparator"),
    IRS: separatorOf(input, "recordSeparator"),
    OFS: separatorOf(output, "separator"),
    OPS: separatorOf(output, "pairSeparator"),
    ORS: separatorOf(output, "recordSeparator"),
  };
}

function separatorOf(side: FormatSide, kind: Kind): string {
  const { format, options } = side.definition;
  const hasOption = Object.hasOwn(options, kind);
  const candidates = [
    side.bagOf(format.name)[kind],
    hasOption && options[kind].default,
    CUSTOMARY[format.name]?.[kind],
    hasOption && kind === "recordSeparator" && "\n",
  ];
  return candidates.find((candidate) => typeof candidate === "string") ?? "N/A";
}
