// A program that grows piece by piece, as in the REPL.
import type { MillraceError } from "../errors/millrace-error.js";
import type { Value } from "../values/value.js";
import { compile, type CompiledProgram } from "./compiler/compile.js";
import { isDefinition, isMainStatement, resolve, warningsOf } from "./resolver/resolve.js";
import { Scope } from "./resolver/scopes.js";
import type { State } from "./runtime/state.js";
import type { Node } from "./syntax/tree.js";

export const BLOCKS = ["begin", "main", "end"] as const;
export type Block = (typeof BLOCKS)[number];

const VERB = "repl";

export class Session {
  /** The functions, the subroutines, and the blocks that are kept for later. */
  private kept: readonly Node[] = [];
  private compiled: CompiledProgram | undefined;
  private readonly scope = new Scope();

  constructor(
    readonly state: State,
    private readonly warn?: (warning: MillraceError) => void,
  ) {}

  /** Keeps all the statements. A function or subroutine replaces an earlier one of its name. */
  load(statements: readonly Node[]): void {
    this.keep([...this.keptBeside(statements), ...statements]);
  }

  /**
   * Keeps definitions and `begin` and `end` blocks, and gives a function that runs the other
   * statements and hands over their bare values. Their locals last for the session.
   */
  prepare(statements: readonly Node[], answer: (value: Value) => void): () => void {
    const toKeep = statements.filter((statement) => !isMainStatement(statement));
    if (toKeep.length > 0) this.load(toKeep);
    const atOnce = [...this.kept.filter(isDefinition), ...statements.filter(isMainStatement)];
    const earlier = new Set(this.scope.variables.keys());
    const { main } = this.attempt(earlier, () => {
      const program = resolve(atOnce, { mainScope: this.scope });
      if (this.warn) warningsOf(program).forEach(this.warn);
      return compile(program, this.state, { verb: VERB, isSession: true });
    });
    return () => {
      this.state.session.answer = answer;
      this.attempt(earlier, main);
    };
  }

  run(block: Block): void {
    this.compiled?.[block]();
  }

  count(block: Block): number {
    return this.kept.filter((statement) => isIn(block, statement)).length;
  }

  forget(block: Block): void {
    this.keep(this.kept.filter((statement) => !isIn(block, statement)));
  }

  /**
   * Runs an action. If it fails, the new locals that got no value are removed, so that the user can
   * declare them again.
   */
  private attempt<Result>(earlier: ReadonlySet<string>, action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      for (const [name, variable] of this.scope.variables) {
        const hasValue = this.state.session.locals.get(variable)?.value !== undefined;
        if (!earlier.has(name) && !hasValue) this.scope.variables.delete(name);
      }
      throw error;
    }
  }

  /** Replaces the kept statements. If they do not compile, the old ones stay. */
  private keep(statements: readonly Node[]): void {
    this.compiled = compile(resolve(statements, {}), this.state, { verb: VERB });
    this.kept = statements;
  }

  private keptBeside(statements: readonly Node[]): Node[] {
    const definitions = statements.filter(isDefinition);
    return this.kept.filter(
      (old) => !definitions.some(({ kind, text }) => kind === old.kind && text === old.text),
    );
  }
}

function isIn(block: Block, statement: Node): boolean {
  return block === "main" ? isMainStatement(statement) : statement.kind === block;
}
