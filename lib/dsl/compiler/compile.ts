import { MillraceError } from "../../errors/millrace-error.js";
import { isDefinition, isMainStatement, type ResolvedProgram } from "../resolver/resolve.js";
import type { State } from "../runtime/state.js";
import { type Code, js, lines } from "./code.js";
import { compileDefinition } from "./routines.js";
import { compileBraces, compileStatements } from "./statements.js";
import { type CompileOptions, Unit } from "./unit.js";

/** The blocks of a program as JavaScript functions, bound to one state. */
export interface CompiledProgram {
  readonly begin: () => void;
  /**
   * Runs the main statements. For a script it gives a generator, which pauses at each `next()` and
   * is resumed with whether there is a record.
   */
  readonly main: () => Generator<undefined, void, boolean> | undefined;
  readonly end: () => void;
  /** Whether it prints, writes or starts processes. */
  readonly hasSideEffects: boolean;
  /** Whether a script ever asks for a record. */
  readonly callsNext: boolean;
}

export function compile(
  program: ResolvedProgram,
  state: State,
  options: CompileOptions,
): CompiledProgram {
  try {
    const unit = new Unit(program, state, options);
    const definitions = program.statements.filter(isDefinition);
    const body = js`
      ${lines(definitions.map((definition) => compileDefinition(definition, unit)))}
      return {
        begin: ${compilePhase("begin", unit)},
        main: ${compileMain(unit)},
        end: ${compilePhase("end", unit)},
      };`;
    const blocks = unit.constants.evaluate(body) as CompiledProgram;
    return { ...blocks, hasSideEffects: unit.hasSideEffects, callsNext: unit.callsNext };
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new MillraceError("LIMIT_EXCEEDED", "the program is too large or too deep to compile");
  }
}

/**
 * The parentheses make V8 compile the function at once, not at its first call, so that `compile`
 * can catch a stack overflow on a program that is too deep.
 */
function compilePhase(kind: "begin" | "end", unit: Unit): Code {
  const blocks = unit.program.statements.filter((statement) => statement.kind === kind);
  const compileBlocks = (): Code =>
    lines(blocks.map(({ children }) => compileBraces(children[0], unit)));
  return js`(function () ${unit.functionBody({}, compileBlocks)})`;
}

function compileMain(unit: Unit): Code {
  const { statements, mainScope } = unit.program;
  const canWait = unit.options.isScript;
  const body = unit.functionBody({ isMain: true, canWait }, () =>
    lines([
      unit.declarations(mainScope),
      compileStatements(statements.filter(isMainStatement), unit),
    ]),
  );
  return js`(function${canWait ? js`*` : js``} () ${body})`;
}
