// Runs a program as the logic of `put`, `filter` or a script.
import { compile, type CompiledProgram } from "../../dsl/compiler/compile.js";
import { carriesToEnd, fieldsRead } from "../../dsl/resolver/effects.js";
import { resolve, warningsOf } from "../../dsl/resolver/resolve.js";
import { type Slip, slipsIn } from "../../dsl/resolver/slips.js";
import { resume } from "../../dsl/runtime/pausing.js";
import { State } from "../../dsl/runtime/state.js";
import { defineUserFunction } from "../../dsl/runtime/user-functions.js";
import type { ProgramText } from "../../dsl/syntax/place.js";
import { printTree } from "../../dsl/syntax/print-tree.js";
import { readProgramFiles } from "../../dsl/syntax/program-files.js";
import { parseProgram } from "../../dsl/syntax/statements.js";
import type { Node } from "../../dsl/syntax/tree.js";
import { MillraceError } from "../../errors/millrace-error.js";
import { chooseWriter, chooseWriterOr } from "../../formats/choice.js";
import { fromPlainValue } from "../../records/plain-values.js";
import { Row } from "../../records/row.js";
import { perShape } from "../../records/shape.js";
import type { Checked, OptionBag } from "../../options/options.js";
import type { Outcome, VerbContext, VerbLogic } from "../../stream/verb.js";
import { infer } from "../../values/inference.js";
import type { programOptions } from "./program-options.js";

type Options = Checked<typeof programOptions>;

/** The hooks that run the main statements. */
export interface MainHooks {
  readonly start?: () => Outcome;
  readonly row: (row: Row) => Outcome;
  readonly end?: () => Outcome;
}

type MainRunner = (program: CompiledProgram, state: State) => MainHooks;

export function programLogic(
  verb: "put" | "filter" | "script",
  options: Options,
  context: VerbContext,
  runMain: MainRunner = ({ main }, state) => forEachRecord(main, state, options),
): VerbLogic {
  const loaded = options.load.flatMap(readProgramFiles).map(parseProgram);
  const trees = options.source.map(parseProgram);
  const preface = trees.map((tree, at) => prefaceOf(options.source[at], tree, options)).join("");
  if (options.parseOnly) return onlyPrint(preface, context);

  const functions = Object.entries(options.functions ?? {});
  const program = resolve(
    [...loaded, ...trees].flatMap(({ children }) => children),
    {
      isFilter: verb === "filter",
      functions: functions.map(([name, call]) => defineUserFunction(name, call)),
    },
  );
  const state = createState(options, context);
  const compiled = compile(program, state, { verb, isScript: verb === "script", canPause: true });
  const warnings = options.unassignedLocals ? warningsOf(program) : [];
  if (options.unassignedLocals === "fail" && warnings.length > 0) {
    const reason = warnings.map((warning) => warning.reason).join("\n");
    throw new MillraceError("BAD_PROGRAM", reason, { program: warnings[0].program });
  }
  if (options.explain) return onlyPrint(`${preface}The program is valid.\n`, context);

  const runner = runMain(compiled, state);
  return {
    hasSideEffects: compiled.hasSideEffects || preface !== "",
    fieldsRead: fieldsRead(program),
    holdsUntilEnd: carriesToEnd(program),
    checkpointing: state.redirects.checkpointing,
    start() {
      for (const warning of warnings) context.warn(warning);
      if (preface) context.print(preface);
      return resume(compiled.begin(), state.redirects, () => runner.start?.());
    },
    row: warningOfSlips(slipsIn(program), runner.row, context),
    pause: () => state.redirects.flush(),
    *end() {
      state.row = new Row();
      yield* runner.end?.() ?? [];
      yield* resume(compiled.end(), state.redirects, () => state.redirects.end()) ?? [];
    },
    close: () => state.redirects.close(),
  };
}

/**
 * Wraps the hook so that it warns of slips. A program without any gets the hook back as it is, and
 * so runs no slower.
 */
function warningOfSlips(
  slips: readonly Slip[],
  run: MainHooks["row"],
  { host }: VerbContext,
): MainHooks["row"] {
  if (slips.length === 0) return run;
  const slipsFor = perShape((shape) =>
    slips.filter(({ ifField }) => ifField === undefined || shape.has(ifField)),
  );
  return (row) => {
    for (const { key, warning } of slipsFor(row.shape)) host.warnOnce(key, warning);
    return run(row);
  };
}

function forEachRecord(
  main: CompiledProgram["main"],
  state: State,
  { quiet, invert }: Options,
): MainHooks {
  const { context, redirects } = state;
  const passOn = (): void => {
    if (!quiet && state.isKept !== invert) context.emit(state.row);
  };
  return {
    row(row) {
      state.row = row;
      state.filterResult = true;
      const running = main();
      if (running) return resume(running, redirects, passOn);
      passOn();
    },
  };
}

function createState(options: Options, context: VerbContext): State {
  const format: OptionBag = { ...options.redirectFormat };
  if (format.format !== undefined) chooseWriter(format);
  const state = new State(
    context,
    (path) => chooseWriterOr("jsonl", format, path),
    options.separators,
  );
  for (const [name, plain] of Object.entries(options.variables ?? {})) {
    const value = fromPlainValue(plain, false);
    if (value !== undefined) state.variables.set(name, value);
  }
  for (const [name, text] of options.assignments) state.variables.set(name, infer(text));
  return state;
}

function prefaceOf({ text }: ProgramText, tree: Node, options: Options): string {
  const echo = options.echo ? `DSL EXPRESSION:\n${text}\n\n` : "";
  if (!options.tree) return echo;
  return `${echo}${options.echo ? "AST:\n" : ""}${printTree(tree, options.tree)}\n`;
}

function onlyPrint(text: string, context: VerbContext): VerbLogic {
  context.stop();
  return {
    hasSideEffects: true,
    start() {
      if (text) context.print(text);
    },
    row: () => undefined,
  };
}
