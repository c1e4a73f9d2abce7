// `millrace script`: a program that runs once, and asks for records with `next()`.
import { noFormats } from "../command/format-flags.js";
import type { CompiledProgram } from "../dsl/compiler/compile.js";
import { resume } from "../dsl/runtime/pausing.js";
import type { State } from "../dsl/runtime/state.js";
import { badOption } from "../errors/millrace-error.js";
import type { OptionTable } from "../options/options.js";
import type { VerbContext, VerbDefinition } from "../stream/verb.js";
import { type MainHooks, programLogic } from "../verbs/put/program-logic.js";
import { programOptions, programShortcuts } from "../verbs/put/program-options.js";
import { readInvocation } from "./invocation.js";
import { runJob } from "./job/job.js";

/**
 * The options of `put`, except that the program is not positional, since those words are files
 * here, and that `-q` and `-x` are gone, since a script passes on no records.
 */
const options = {
  ...programOptions,
  source: { type: programOptions.source.type, required: true, help: "The program." },
  quiet: { ...programOptions.quiet, flag: [] },
  invert: { ...programOptions.invert, flag: [] },
} satisfies OptionTable;

const script: VerbDefinition<typeof options> = {
  name: "script",
  summary:
    "Runs a program once. It asks for each record with next(), and only what it prints or emits is written.",
  example: "script --csv -e 'while (next()) { @sum += $quantity } print @sum'",
  options,
  shortcuts: programShortcuts,
  formatOption: { name: "redirectFormat", side: "output" },
  create: (checked, context) =>
    programLogic("script", checked, context, (program, state) => resuming(program, state, context)),
};

export async function runScript(words: readonly string[]): Promise<number> {
  const { line, settings } = readInvocation(words, script);
  if (line.tool.source === undefined) throw badOption("script: give the program with -e or -f");
  const call = { definition: script, options: line.tool, formats: noFormats(), settings: {} };
  await runJob({ line: { ...line, verbs: [call] }, settings });
  return 0;
}

/** The main statements wait at each `next()`, and go on when a record or the end comes. */
function resuming(program: CompiledProgram, state: State, context: VerbContext): MainHooks {
  const running = program.main();
  const stopAtEnd = (wantsRecord: boolean): void => {
    if (!wantsRecord) context.stop();
  };
  if (!program.callsNext) context.stop();
  return {
    start: () => resume(running, state.redirects, stopAtEnd),
    row(row) {
      state.row = row;
      return resume(running, state.redirects, stopAtEnd, true);
    },
    *end() {
      state.isPastEnd = true;
      const progress = { isWaiting: true };
      const note = (wantsRecord: boolean): void => {
        progress.isWaiting = wantsRecord;
      };
      while (progress.isWaiting) yield* resume(running, state.redirects, note) ?? [];
    },
  };
}
