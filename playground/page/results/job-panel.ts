// The job as a command line and as TypeScript, each ready to copy.
import type { Result } from "../../messages.js";
import { copy } from "../clipboard.js";
import { byId, element } from "../dom.js";

/** Splitting by this puts strings and keywords at the odd positions. */
const TOKEN = /("(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\])*'|\b(?:import|from|const|await|then)\b)/;

export class JobPanel {
  private readonly command = copyable("command", "The command line is copied.");
  private readonly code = copyable("code", "The TypeScript is copied.");

  show({ commandLine = "", code = "" }: Result): void {
    this.command(commandLine);
    this.code(code);
  }
}

/** Wires a block of text to its button, and gives the function that fills it. */
function copyable(id: string, success: string): (text: string) => void {
  const block = byId(id, HTMLElement);
  const button = byId(`copy-${id}`, HTMLButtonElement);
  button.addEventListener("click", () => void copy(block.textContent, success));
  return (text) => {
    block.replaceChildren(...text.split(TOKEN).map(coloured));
    button.disabled = text === "";
  };
}

function coloured(part: string, index: number): Node | string {
  if (index % 2 === 0) return part;
  return element("span", /^\w/.test(part) ? "tok-keyword" : "tok-string", part);
}
