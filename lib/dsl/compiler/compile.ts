import { MillraceError } from "../../errors/millrace-error.js";
import { isDefinition, isMainStatement, type ResolvedProgram } from "../resolver/resolve.js";
import type { Running } from "../runtime/pausing.js";
import type { State } from "../runtime/state.js";
import { type Code, js, lines } from "./code.js";
import { mayPause } from "./pausing.js";
import { compileDefinition } from "./routines.js";
import { compileBraces, compileStatements } from "./statements.js";
import { type CompileOptions, Unit } from "./unit.js";

/**
 * The blocks of a program as JavaScript functions, bound to one state. A block that may pause, and
 * the main statements of a script, give a generator. Any other has run when its function returns.
 */
export interface CompiledProgram {
  readonly begin: () => Running | undefined;
  readonly main: () => Running | undefined;
  readonly end: () => Running | undefined;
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
  const frame = { canPause: blocks.some((block) => mayPause(block, unit)) };
  return js`(${unit.functionKeyword(frame)} () ${unit.functionBody(frame, compileBlocks)})`;
}

function compileMain(unit: Unit): Code {
  const statements = unit.program.statements.filter(isMainStatement);
  const canPause = statements.some((statement) => mayPause(statement, unit));
  const frame = { isMain: true, canWait: unit.options.isScript, canPause };
  const body = unit.functionBody(frame, () =>
    lines([unit.declarations(unit.program.mainScope), compileStatements(statements, unit)]),
  );
  return js`(${unit.functionKeyword(frame)} () ${body})`;
}
