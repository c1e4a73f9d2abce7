// Telling the format of a text by its first lines. Tables are told apart in delimiters.ts.
import { type LogPreset, presetFor } from "../../log/patterns.js";

const PAIR = /^[\w.@ -]+=/;
const YAML_LINE = /^(?:[a-z_][\w-]*:(?: |$)|---$| +\S)/i;
const XTAB_LINE = /^\S+ +\S/;
const TOP_OF_BOX = /^(?:\+-[-+]*\+|┌─[─┬]*┐)$/;
const MARKDOWN_RULE = /^\|? ?:?-{3,}:? ?\|[-:| ]*$/;

/** A log has odd lines, such as those of a stack trace, among the usual ones. */
const LEAST_LOG_SHARE = 0.5;

/** `lines` has no comments, but has the blank lines. It gives nothing for what may be a table. */
export function formatOfLines(lines: readonly string[]): string | undefined {
  const filled = lines.filter((line) => line.trim() !== "");
  const [first = "", second = ""] = filled;
  if (/^\s*(?:\[\s*)?\{\s*["}]|^\s*\[\s*\]\s*$/.test(filled.slice(0, 3).join(""))) {
    return /^\{.*\}\s*$/.test(first) && (filled.length > 1 || lines.length > 1) ? "jsonl" : "json";
  }
  if (/^(?:%YAML|---\s*$)/.test(first) || /^- +[\w"'][^,]*:(?: |$)/.test(first)) return "yaml";
  if (filled.length > 1 && !first.startsWith(" ") && filled.every((line) => YAML_LINE.test(line))) {
    return "yaml";
  }
  if (TOP_OF_BOX.test(first)) return "pprint";
  if (first.startsWith("|") && MARKDOWN_RULE.test(second)) return "markdown";
  if (first.includes("\u241f")) return "usv";
  if (first.includes("\x1f")) return "asv";
  if (logPresetOf(filled) !== undefined) return "log";
  if (filled.length > 0 && filled.slice(0, 2).every(isPairs)) return "dkvp";
  return isXtab(lines) ? "xtab" : undefined;
}

export function logPresetOf(filled: readonly string[]): LogPreset | undefined {
  const presets = filled.map(presetFor);
  const preset = presets.find(Boolean);
  const share = presets.filter((other) => other === preset).length / filled.length;
  // A table whose first column is a time has lines that start as those of syslog do.
  const hasHeader = presets[0] === undefined && /[,;\t|]/.test(filled.at(0) ?? "");
  const hasCommaAfterTime = preset === "syslog" && /^\S+(?: \d\S*)?[,;\t|]/.test(filled[0]);
  return share >= LEAST_LOG_SHARE && !hasHeader && !hasCommaAfterTime ? preset : undefined;
}

function isPairs(line: string): boolean {
  const fields = line.split(",");
  const pairs = fields.filter((field) => PAIR.test(field));
  return PAIR.test(line) && !/^sep=.$/i.test(line) && pairs.length > fields.length / 2;
}

/** Its records are paragraphs that start with the same name. */
function isXtab(lines: readonly string[]): boolean {
  const gap = lines.indexOf("");
  if (gap < 2 || gap === lines.length - 1) return false;
  const nameOn = (line: string): string => line.split(" ", 1)[0];
  return (
    lines.slice(0, gap).every((line) => XTAB_LINE.test(line) && !/[,;\t]/.test(nameOn(line))) &&
    nameOn(lines[0]) === nameOn(lines[gap + 1])
  );
}

/** What text that starts so is, if it is plainly none of the formats. */
export function unreadableKindOf(start: string): string | undefined {
  if (/^\s*<(?:[!?]|html|table)/i.test(start)) return "HTML or XML";
  if (start.startsWith("%PDF-")) return "a PDF file";
  return /^\s*\[\s*\[/.test(start) ? "a JSON array of arrays, and not of objects" : undefined;
}
