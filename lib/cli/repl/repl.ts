// `millrace repl`: runs statements as they are typed.
import type Split2 from "split2";
import { colorFlags, type Colors } from "../../command/colors.js";
import { programOptions } from "../../verbs/put/program-options.js";
import { MillraceError } from "../../errors/millrace-error.js";
import * as type from "../../options/option-types.js";
import { checkOptions, type OptionTable } from "../../options/options.js";
import { decodeEscapes } from "../../text/escapes.js";
import { require } from "../../packages.js";
import { readInvocation } from "../invocation.js";
import { runCommand } from "./commands.js";
import { Workspace } from "./workspace.js";
import { reportFailure } from "../report.js";
import type { Tool } from "../tool.js";
import { version } from "../version.js";

const options = {
  noBanner: { type: type.toggle, flag: "-q", help: "Leaves out the greeting." },
  noPrompts: { type: type.toggle, flag: "-s", help: "Leaves out the prompts." },
  warns: { type: type.toggle, flag: "-w", help: "Warns of locals that nothing has assigned." },
  tree: {
    ...programOptions.tree,
    presets: { "-v": "indented", "-d": "parenthesized", "-D": "oneLine" },
  },
} satisfies OptionTable;

const repl: Tool<typeof options> = {
  name: "repl",
  summary:
    "Runs statements of the expression language as they are typed. :help lists its commands.",
  example: "repl --csv",
  options,
};

/** The lines that start a statement of several lines, with those that end it. */
const CLOSINGS: ReadonlyMap<string, string> = new Map([
  ["<", ">"],
  ["<<", ">>"],
]);

export async function runRepl(words: readonly string[]): Promise<number> {
  const invocation = readInvocation(words, repl);
  const { job, tool, colors } = invocation.line;
  const { noBanner, noPrompts, warns, tree } = checkOptions(repl, tool);
  const isTyped = process.stdin.isTTY;
  const prompts = isTyped && !noPrompts ? promptsIn(checkOptions(colorFlags, colors)) : ["", ""];
  const workspace = new Workspace(invocation, warns);
  try {
    workspace.loadFiles(job.load);
    workspace.treeStyle = tree;
    await workspace.records.open(job.files);
    if (isTyped && !noBanner) workspace.say(`millrace ${version()}. Type :help or :quit.`);
    await converse(workspace, prompts);
  } finally {
    await workspace.close();
  }
  return 0;
}

function promptsIn({ isOn, prompt, secondPrompt }: Colors): string[] {
  const { MLR_REPL_PS1: first = "[millrace] ", MLR_REPL_PS2: second = "" } = process.env;
  const colored = (text: string, color: string | undefined): string =>
    isOn && color ? `${color}${decodeEscapes(text)}\x1b[0m` : decodeEscapes(text);
  return [colored(first, prompt), colored(second, secondPrompt)];
}

async function converse(workspace: Workspace, [prompt, secondPrompt]: string[]): Promise<void> {
  const lines: AsyncIterable<string> = process.stdin.pipe((require("split2") as typeof Split2)());
  let pending: string[] = [];
  process.stdout.write(prompt);
  for await (const line of lines) {
    pending.push(line);
    const closing = CLOSINGS.get(pending[0].trim());
    if (closing === undefined || closing === line.trim()) {
      await answer(workspace, pending);
      pending = [];
    }
    if (workspace.isOver) break;
    process.stdout.write(pending.length > 0 ? secondPrompt : prompt);
  }
  // A terminal that is still being read would keep the process alive.
  process.stdin.destroy();
  if (pending.length > 0) {
    throw new MillraceError(
      "BAD_PROGRAM",
      `the input ended after ${pending[0].trim()} and before its end`,
    );
  }
}

/** A failure is reported, and the session goes on. */
async function answer(workspace: Workspace, lines: readonly string[]): Promise<void> {
  const first = lines[0].trim();
  const enclosed = lines.slice(1, -1).join("\n");
  try {
    if (first === "<<") workspace.load([{ text: enclosed }]);
    else if (first === "<") workspace.execute(enclosed);
    else if (/^[:?]/.test(first)) await runCommand(workspace, first);
    else if (first !== "") workspace.execute(first);
    await workspace.flush();
  } catch (error) {
    if (!(error instanceof MillraceError)) throw error;
    reportFailure(error, false);
  }
}
