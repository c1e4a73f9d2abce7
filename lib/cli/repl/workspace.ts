// What the REPL works on: a session of the language, the open files, and the output.
import { EventEmitter } from "node:events";
import { readerOf, writerOf } from "../../command/job-steps.js";
import { separatorsOf } from "../../command/separators.js";
import type { OutputTarget } from "../../dsl/runtime/redirects.js";
import type { ProgramContext } from "../../dsl/runtime/program-context.js";
import { State } from "../../dsl/runtime/state.js";
import { Session } from "../../dsl/session.js";
import type { ProgramText } from "../../dsl/syntax/place.js";
import { printTree, type TreeStyle } from "../../dsl/syntax/print-tree.js";
import { readProgramFiles } from "../../dsl/syntax/program-files.js";
import { parseProgram } from "../../dsl/syntax/statements.js";
import type { Node } from "../../dsl/syntax/tree.js";
import { Row } from "../../records/row.js";
import { createHost } from "../../stream/host.js";
import type { Host, Work } from "../../stream/step.js";
import { ErrorValue, type Value } from "../../values/value.js";
import type { Invocation } from "../invocation.js";
import { ReplRecords } from "./records.js";
import { reportWarning } from "../report.js";

export class Workspace {
  readonly session: Session;
  readonly state: State;
  readonly records: ReplRecords;
  /** Where records are written. */
  output: OutputTarget;
  treeStyle: TreeStyle | undefined;
  isOver = false;

  constructor({ line, settings }: Invocation, warns: boolean) {
    const host = createHost(new EventEmitter().on("warning", reportWarning), settings, {
      printsInline: false,
      inputName: () => undefined,
      wake: () => undefined,
    });
    const writer = writerOf(line);
    this.records = new ReplRecords(readerOf(line), host);
    this.state = new State(this.contextOn(host), () => writer, separatorsOf(line.formats));
    this.session = new Session(this.state, warns ? reportWarning : undefined);
    this.output = this.state.redirects.stdout;
  }

  say(text: string): void {
    this.state.context.print(`${text}\n`);
  }

  /** Runs statements, and shows their bare values. */
  execute(text: string): void {
    this.session.prepare(this.parse({ text }), (value) => {
      this.say(this.answerFor(value));
    })();
  }

  /** Keeps statements for `:begin`, `:main` and `:end`. */
  load(pieces: readonly ProgramText[]): void {
    this.session.load(pieces.flatMap((piece) => this.parse(piece)));
  }

  loadFiles(paths: readonly string[]): void {
    this.load(paths.flatMap(readProgramFiles));
  }

  /** Makes the next record the current one, or says that there is none. */
  async read(): Promise<boolean> {
    const { isOpen } = this.records;
    const row = await this.records.next();
    this.state.row = row ?? new Row();
    if (!row) this.say(isOpen ? "End of record stream" : "No open files");
    return row !== undefined;
  }

  write(): void {
    this.output.row(this.state.row.clone());
  }

  flush(): Promise<void> {
    return finish(this.state.redirects.flush());
  }

  async close(): Promise<void> {
    try {
      await finish(this.state.redirects.end());
    } finally {
      await Promise.all([this.state.redirects.close(), this.records.close()]);
    }
  }

  private parse(source: ProgramText): readonly Node[] {
    const tree = parseProgram(source);
    if (this.treeStyle) this.state.context.print(printTree(tree, this.treeStyle));
    return tree.children;
  }

  private answerFor(value: Value): string {
    if (value === undefined) return "(absent)";
    if (value instanceof ErrorValue) return `(error) ${value.reason}`;
    return typeof value === "string" ? `"${value}"` : this.state.show(value);
  }

  private contextOn(host: Host): ProgramContext {
    const { records } = this;
    return {
      settings: host.settings,
      random: host.random,
      host,
      get origin() {
        return records.origin;
      },
      emit: (row) => {
        this.output.row(row);
      },
      print: host.print.bind(host),
      warn: reportWarning,
      // The answer to an expression already tells why it is an error.
      notNumber: () => undefined,
      pathsBeingRead: () => [],
    };
  }
}

async function finish(work: Work<never>): Promise<void> {
  for (const waiting of work) await waiting;
}
