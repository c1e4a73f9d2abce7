// The tools that show and change line ends.
import { RESET } from "../../command/colors.js";
import * as type from "../../options/option-types.js";
import { byteTool } from "./converter.js";

const RED = "\x1b[31;01m";
const GREEN = "\x1b[32;01m";

export const lecat = byteTool({
  name: "lecat",
  summary: "Copies its input, showing each CR as [CR] in red and each LF as [LF] in green.",
  example: "lecat --mono",
  options: { mono: { type: type.toggle, flag: "--mono", help: "Uses no colours." } },
  create({ mono }) {
    const cr = mono ? "[CR]" : `${RED}[CR]${RESET}`;
    const lf = mono ? "[LF]\n" : `${GREEN}[LF]\n${RESET}`;
    return (text) => ({ output: text.replaceAll("\r", cr).replaceAll("\n", lf) });
  },
});

const LINE_ENDS: Record<string, string> = { cr: "\r", lf: "\n", crlf: "\r\n" };
const CONVERSIONS = ["cr2lf", "cr2crlf", "lf2cr", "lf2crlf", "crlf2cr", "crlf2lf"];

export const termcvt = byteTool({
  name: "termcvt",
  summary: "Changes one kind of line end into another.",
  example: "termcvt --lf2crlf",
  options: {
    conversion: {
      type: type.choice(CONVERSIONS),
      presets: Object.fromEntries(CONVERSIONS.map((name) => [`--${name}`, name])),
      required: true,
      help: "The line end to look for, and the one to write.",
    },
    inPlace: {
      type: type.toggle,
      flag: "-I",
      help: "Replaces each file, instead of writing to standard output.",
    },
  },
  create({ conversion }) {
    const [from, to] = conversion.split("2").map((name) => LINE_ENDS[name]);
    return (text, isLast) => {
      const rest = !isLast && from === "\r\n" && text.endsWith("\r") ? "\r" : "";
      return { output: text.slice(0, text.length - rest.length).replaceAll(from, to), rest };
    };
  },
});
