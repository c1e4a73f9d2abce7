// Help as text of 80 columns.
import { colorFlags, RESET } from "../../command/colors.js";
import { checkOptions, type OptionBag } from "../../options/options.js";

const WIDTH = 80;
const WIDEST_TERM = 24;

/** A piece of a help page. A string is laid out already. */
export type Block = string | { readonly heading: string };

/** Breaks text into lines. `first` starts the first line, and spaces start the others. */
export function wrap(text: string, first = "", indent = first.length): string {
  const lines: string[] = [];
  let line = first;
  let isEmpty = true;
  for (const word of text.split(/\s+/).filter(Boolean)) {
    if (!isEmpty && line.length + 1 + word.length > WIDTH) {
      lines.push(line);
      line = " ".repeat(indent) + word;
    } else {
      line += isEmpty ? word : ` ${word}`;
    }
    isEmpty = false;
  }
  return [...lines, line.trimEnd()].join("\n");
}

/** Terms with what they mean beside them, or below them if they are long. */
export function glossary(rows: readonly (readonly [term: string, meaning: string])[]): string {
  const widths = rows.map(([term]) => term.length).filter((width) => width <= WIDEST_TERM);
  const column = Math.max(8, ...widths) + 4;
  return rows
    .map(([term, meaning]) =>
      term.length <= WIDEST_TERM
        ? wrap(meaning, `  ${term}`.padEnd(column))
        : `${wrap(term, "  ")}\n${wrap(meaning, " ".repeat(column))}`,
    )
    .join("\n");
}

/** A command that can be pasted: it is broken only outside quotes, with backslashes. */
export function commandExample(command: string): string {
  const lines = ["  millrace"];
  for (const [word] of command.matchAll(/(?:'[^']*'|"[^"]*"|\S)+/g)) {
    if (lines[lines.length - 1].length + word.length + 3 <= WIDTH) {
      lines[lines.length - 1] += ` ${word}`;
    } else {
      lines.push(`    ${word}`);
    }
  }
  return lines.join(" \\\n");
}

/** Blocks with empty lines between them, but none below a heading. */
export function render(blocks: readonly Block[], colors: OptionBag): string {
  const { isOn, heading: color } = checkOptions(colorFlags, colors);
  const pieces = blocks.map((block) => {
    if (typeof block === "string") return `${block}\n\n`;
    return isOn ? `${color}${block.heading}${RESET}\n` : `${block.heading}\n`;
  });
  return `${pieces.join("").trimEnd()}\n`;
}
