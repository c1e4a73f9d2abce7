// The flags about colours, and the escape sequences that they stand for.
import { didYouMean } from "../errors/did-you-mean.js";
import * as type from "../options/option-types.js";
import type { Checked, Configurable, OptionTable, OptionType } from "../options/options.js";
import { colorCodesByName } from "./color-names.js";

export const RESET = "\x1b[0m";

export const STYLES: ReadonlyMap<string, string> = new Map([
  ["plain", ""],
  ["bold", "\x1b[1m"],
  ["underline", "\x1b[4m"],
  ["reverse", "\x1b[7m"],
]);

/** Codes below 16 get the sequences that any terminal knows. */
export function sequenceOfCode(code: number): string {
  return code < 16 ? `\x1b[${code >> 3};${30 + (code % 8)}m` : `\x1b[1;38;5;${code}m`;
}

function sequenceOf(part: string): string {
  const style = STYLES.get(part);
  if (style !== undefined) return style;
  const codes = colorCodesByName();
  const code = /^\d+$/.test(part) ? Number(part) : codes.get(part);
  if (code !== undefined && code < 256) return sequenceOfCode(code);
  const hint = didYouMean(part, [...STYLES.keys(), ...codes.keys()]);
  throw type.mustBe("a number up to 255, or a name from --list-color-names", part, hint);
}

/**
 * Colour names, codes and styles joined by hyphens, as in `bold-red`. Checking turns them into an
 * escape sequence.
 */
const color: OptionType<string> = {
  placeholder: "color",
  parse: (word) => word,
  check: (value) => type.text.check(value).split("-").map(sequenceOf).join(""),
};

const colorOptions = {
  isOn: {
    type: type.toggle,
    presets: { "--always-color": true, "-C": true, "--no-color": false, "-M": false },
    help: "Whether the output has colours. By default it has them on a terminal.",
  },
  key: {
    type: color,
    flag: "--key-color",
    default: "bold-underline",
    help: "The colour of field names: a name, a code, `bold`, `underline` or `reverse`, or several joined by hyphens.",
  },
  value: { type: color, flag: "--value-color", default: "plain", help: "The colour of values." },
  heading: {
    type: color,
    flag: "--help-color",
    default: "bold",
    help: "The colour of the headings in help.",
  },
  prompt: { type: color, flag: "--repl-ps1-color", help: "The colour of the REPL's prompt." },
  secondPrompt: {
    type: color,
    flag: "--repl-ps2-color",
    help: "The colour of the REPL's prompt for further lines.",
  },
} satisfies OptionTable;

export const colorFlags: Configurable<typeof colorOptions> = {
  name: "colours",
  options: colorOptions,
  shortcuts: [
    {
      flag: ["--pass-color", "--fail-color"],
      placeholder: "color",
      help: "Ignored: these colour the test runner of Miller.",
    },
  ],
};

export type Colors = Checked<typeof colorOptions>;
