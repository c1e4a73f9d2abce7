// The lines of the REPL that start with a colon.
import { splitWords } from "../../command/words.js";
import { holds } from "../../dsl/runtime/checks.js";
import { BLOCKS } from "../../dsl/session.js";
import type { TreeStyle } from "../../dsl/syntax/print-tree.js";
import { parseProgram } from "../../dsl/syntax/statements.js";
import { didYouMean } from "../../errors/did-you-mean.js";
import { badOption } from "../../errors/millrace-error.js";
import { glossary, render, wrap } from "../help/layout.js";
import { helpOn } from "../help/topics.js";
import type { Workspace } from "./workspace.js";

interface Command {
  readonly names: readonly string[];
  /** Stands for what follows the name. */
  readonly placeholder?: string;
  readonly help: string;
  /** It may give a promise to wait for. */
  run(workspace: Workspace, rest: string): unknown;
}

const TREE_STYLES: ReadonlyMap<string, TreeStyle | undefined> = new Map([
  ["indent", "indented"],
  ["parex", "parenthesized"],
  ["parex1", "oneLine"],
  ["none", undefined],
]);

const COMMANDS: readonly Command[] = [
  {
    names: [":open", ":o"],
    placeholder: "FILES",
    help: "Opens files to read records from.",
    run: ({ records }, rest) => records.open(splitWords(rest)),
  },
  { names: [":reopen"], help: "Starts over on the files.", run: ({ records }) => records.open() },
  { names: [":read", ":r"], help: "Makes the next record $*.", run: (space) => space.read() },
  {
    names: [":write", ":w"],
    help: "Writes $*.",
    run(workspace) {
      workspace.write();
    },
  },
  {
    names: [":rw"],
    help: "Reads a record and writes it.",
    async run(workspace) {
      if (await workspace.read()) workspace.write();
    },
  },
  {
    names: [":skip", ":s"],
    placeholder: "N | until CONDITION",
    help: "Reads past records. `until intr` goes on until Ctrl-C.",
    run: (workspace, rest) => readMany(workspace, rest, () => undefined),
  },
  {
    names: [":process", ":p"],
    placeholder: "N | until CONDITION",
    help: "Reads records, runs the main statements on each, and writes it.",
    run: (workspace, rest) => readMany(workspace, rest, processRecord),
  },
  ...(["write", "append"] as const).map((mode): Command => ({
    names: [mode === "write" ? ":>" : ":>>"],
    placeholder: "FILE",
    help: `From now on, ${mode}s records to a file.`,
    run(workspace, rest) {
      workspace.output = workspace.state.redirects.to(mode, splitWords(rest).at(0));
    },
  })),
  { names: [":context", ":c"], help: "Shows how far the input has been read.", run: showContext },
  {
    names: [":load", ":l"],
    placeholder: "FILES",
    help: "Keeps the functions, blocks and main statements of programs.",
    run(workspace, rest) {
      workspace.loadFiles(splitWords(rest));
    },
  },
  ...BLOCKS.map((block): Command => ({
    names: [`:${block}`, `:${block[0]}`],
    help: `Runs what has been kept for ${block}.`,
    run({ session }) {
      session.run(block);
    },
  })),
  {
    names: [":blocks"],
    help: "Counts what has been kept.",
    run(workspace) {
      for (const block of BLOCKS) {
        workspace.say(`#${block.padEnd(5)} ${workspace.session.count(block)}`);
      }
    },
  },
  {
    names: [":resetblocks", ":rb"],
    placeholder: "[begin | main | end]",
    help: "Forgets what has been kept.",
    run({ session }, rest) {
      const blocks = BLOCKS.filter((block) => rest === "" || rest === block);
      if (blocks.length === 0) throw badOption(`expected begin, main or end, not "${rest}"`);
      for (const block of blocks) session.forget(block);
    },
  },
  {
    names: [":astprint"],
    placeholder: [...TREE_STYLES.keys()].join(" | "),
    help: "Shows the syntax tree of each statement.",
    run(workspace, rest) {
      if (!TREE_STYLES.has(rest)) throw badOption(`expected ${this.placeholder ?? ""}`);
      workspace.treeStyle = TREE_STYLES.get(rest);
    },
  },
  {
    names: [":help", ":h"],
    placeholder: "[NAME | find TEXT]",
    help: "Explains a function or keyword. ?NAME and ??TEXT are short for these.",
    run: showHelp,
  },
  {
    names: [":quit", ":q"],
    help: "Ends the session.",
    run(workspace) {
      workspace.isOver = true;
    },
  },
];

export async function runCommand(workspace: Workspace, line: string): Promise<void> {
  const spelled = line.replace(/^\?\?/, ":help find ").replace(/^\?/, ":help ");
  const [name] = spelled.split(/\s/, 1);
  const command = COMMANDS.find(({ names }) => names.includes(name));
  if (!command) {
    const known = COMMANDS.flatMap(({ names }) => names);
    throw badOption(`there is no command ${name}`, didYouMean(name, known) ?? 'See ":help".');
  }
  await command.run(workspace, spelled.slice(name.length).trim());
}

/** Reads as many records as `limit` says: a number, or `until` and a condition. */
async function readMany(
  workspace: Workspace,
  limit: string,
  take: (workspace: Workspace) => void,
): Promise<void> {
  const isDone = endTest(workspace, limit);
  const interruption = new AbortController();
  const interrupt = interruption.abort.bind(interruption);
  process.once("SIGINT", interrupt);
  try {
    for (let count = 0; !interruption.signal.aborted && !isDone(count); count++) {
      if (!(await workspace.read())) return;
      take(workspace);
      await workspace.flush();
    }
  } finally {
    process.off("SIGINT", interrupt);
  }
}

function endTest({ session }: Workspace, limit: string): (count: number) => boolean {
  if (/^\d*$/.test(limit)) return (count) => count === Number(limit || 1);
  const text = /^u(?:ntil)?\s+(.+)/.exec(limit)?.[1];
  if (text === undefined) throw badOption(`expected a number, or "until" and a condition`);
  if (text === "intr") return () => false;
  let isMet = false;
  const test = session.prepare(parseProgram({ text }).children, (value) => {
    isMet = holds(value);
  });
  return (count) => {
    if (count > 0) test();
    return isMet;
  };
}

function processRecord(workspace: Workspace): void {
  workspace.state.filterResult = true;
  workspace.session.run("main");
  if (workspace.state.isKept) workspace.write();
}

function showContext(workspace: Workspace): void {
  const { state } = workspace;
  const numbers = ["FILENUM", "NR", "FNR"].map(
    (name) => `${name}=${state.show(state.readerOf(name)())}`,
  );
  workspace.say(`FILENAME="${state.show(state.readerOf("FILENAME")())}",${numbers.join(",")}`);
}

function showHelp(workspace: Workspace, topic: string): void {
  const commands = COMMANDS.filter(({ names }) => topic === "" || names.includes(topic));
  const rows = commands.map(
    ({ names, placeholder = "", help }) => [`${names.join(", ")} ${placeholder}`, help] as const,
  );
  const introduction =
    "Statements run as they are typed, and a bare value is shown. Lines between < and > run together; lines between << and >> are kept for :main.";
  const page = topic === "" ? [wrap(introduction), glossary(rows)] : [glossary(rows)];
  workspace.state.context.print(render(rows.length > 0 ? page : helpOn(splitWords(topic)), {}));
}
