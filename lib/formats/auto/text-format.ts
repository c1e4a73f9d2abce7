// Telling the format of a text by its first lines. Tables are told apart in delimiters.ts.
import { type LogPreset, presetFor } from "../log/patterns.js";

const PAIR = /^[\w.@ -]+=/;
const XTAB_LINE = /^\S+ +\S/;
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
  if (/^\+-[-+]*\+$/.test(first)) return "pprint";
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

/** Whether lines that have no other separator are columns with spaces between them. */
export function isAligned(filled: readonly string[]): boolean {
  const rows = filled.map((line) => line.trim().split(/ +/));
  const width = rows.at(0)?.length ?? 0;
  if (rows.length < 2 || width < 2 || rows.some((row) => row.length !== width)) return false;
  const hasNumbers = rows[0].some((_, at) =>
    rows.slice(1).every((row) => /^-?[\d.]+$/.test(row[at])),
  );
  const isPadded = filled.some((line) => /\S {2,}\S/.test(line));
  // A column of names such as `Room 12` is no table of two.
  return isPadded || (hasNumbers && new Set(rows.slice(1).map((row) => row[0])).size > 1);
}
