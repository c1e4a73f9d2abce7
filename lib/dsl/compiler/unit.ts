import { excerpt } from "../../errors/millrace-error.js";
import { decodeEscapes } from "../../text/escapes.js";
import { nodesOf } from "../resolver/effects.js";
import type { ResolvedProgram } from "../resolver/resolve.js";
import type { Scope, Variable } from "../resolver/scopes.js";
import { Budget } from "../runtime/budget.js";
import { typeGate } from "../runtime/checks.js";
import { placeFailure } from "../runtime/failures.js";
import { mentionsCapture } from "../runtime/matching.js";
import { turnCounter } from "../runtime/pausing.js";
import type { State } from "../runtime/state.js";
import type { Place } from "../syntax/place.js";
import { isMatch, type Node, quotedText } from "../syntax/tree.js";
import { type Code, Constants, js, lines } from "./code.js";

export interface CompileOptions {
  /** The verb to name in errors. */
  readonly verb: string;
  /** The main statements keep their locals and captures in the state, and hand over bare values. */
  readonly isSession?: boolean;
  /** The main statements run once, and ask for records with `next()`. */
  readonly isScript?: boolean;
  /** Blocks whose loops give output become generators, which pause to let it leave. */
  readonly canPause?: boolean;
}

/** The generated function that is being written. */
export interface Frame {
  /** The function or subroutine, unless it is a block of the program. */
  readonly routine?: Node;
  /** Whether it is a generator, which can wait for the next record. */
  readonly canWait?: boolean;
  /** Whether it is a generator, whose loops can pause. */
  readonly canPause?: boolean;
  readonly isMain?: boolean;
  /** The label of the innermost loop. */
  loop?: Code;
  usesCaptures?: boolean;
  /**
   * The expression goes into an @-variable, so the text that `.` adds must be copied, or it would
   * keep its whole input chunk in memory.
   */
  keepsJoinedText?: boolean;
}

/** What the parts of the compiler share while they translate one program. */
export class Unit {
  readonly constants = new Constants();
  readonly hasCaptures: boolean;
  /** Only a sandboxed program has one. */
  readonly budget: Budget | undefined;
  /** Whether each node that was asked about may pause. A function is asked about at each call. */
  readonly pausing = new Map<Node, boolean>();
  readonly isTimeToPause = turnCounter();
  hasSideEffects = false;
  callsNext = false;
  frame: Frame = {};
  private readonly places: Place[] = [];
  private readonly numbers = new Map<object, number>();

  constructor(
    readonly program: ResolvedProgram,
    readonly state: State,
    readonly options: CompileOptions,
  ) {
    const { sandbox } = state.settings;
    this.budget = sandbox && new Budget(sandbox, [state.variables, state.env]);
    const nodes = nodesOf(program);
    const isTemplate = (node: Node): boolean =>
      node.kind === "string" && mentionsCapture(decodeEscapes(quotedText(node)));
    this.hasCaptures = options.isSession ?? (nodes.some(isTemplate) && nodes.some(isMatch));
  }

  constant(value: unknown): Code {
    return this.constants.nameOf(value);
  }

  /** A call of a function of the runtime. */
  call(callee: (...args: never[]) => unknown, ...args: Code[]): Code {
    return js`${this.constant(callee)}(${args})`;
  }

  get stateCode(): Code {
    return this.constant(this.state);
  }

  get row(): Code {
    return js`${this.stateCode}.row`;
  }

  get variables(): Code {
    return this.constant(this.state.variables);
  }

  get captures(): Code {
    if (this.options.isSession && this.frame.isMain) {
      return this.constant(this.state.session.captures);
    }
    this.frame.usesCaptures = true;
    return js`captures`;
  }

  /** A name in JavaScript for a variable, a function or a loop. */
  nameOf(thing: object): Code {
    const number = this.numbers.get(thing) ?? this.numbers.size;
    this.numbers.set(thing, number);
    return js`v${number}`;
  }

  /** What can be read and assigned for a local. */
  local(variable: Variable): Code {
    if (!this.options.isSession || variable.scope !== this.program.mainScope) {
      return this.nameOf(variable);
    }
    const { locals } = this.state.session;
    if (!locals.has(variable)) locals.set(variable, { value: undefined });
    return js`${this.constant(locals.get(variable))}.value`;
  }

  /** The variable of a name that is declared or assigned to. */
  variableOf(local: Node): Variable {
    const variable = this.program.bindings.variableOf.get(local);
    if (!variable) throw new Error(`the resolver has not bound ${excerpt(local.text)}`);
    return variable;
  }

  declarations(scope: Scope | undefined): Code {
    const variables = [...(scope?.variables.values() ?? [])];
    return lines(variables.map((variable) => js`let ${this.nameOf(variable)};`));
  }

  /** A value that has passed the check of a declared type. */
  typed(value: Code, type: string | undefined, subject: string): Code {
    const gate = typeGate(type, subject);
    return gate ? this.call(gate, value) : value;
  }

  /** An expression that makes a node the place of any failure from now on. */
  mark(node: Node): Code {
    return js`at = ${this.places.push(node.token) - 1}`;
  }

  /** A value, after whose evaluation a node is the place of any failure. */
  marked(value: Code, node: Node): Code {
    return js`(t = ${value}, ${this.mark(node)}, t)`;
  }

  /** The word that starts a generated function. */
  functionKeyword({ canWait, canPause }: Frame): Code {
    return canWait || canPause ? js`function*` : js`function`;
  }

  /**
   * The body of a generated function. `at` is its place in the program. `t` holds any value that is
   * used twice; one is enough, since each use reads it before another operand is evaluated.
   */
  functionBody(frame: Frame, compileStatements: () => Code): Code {
    const outer = this.frame;
    this.frame = frame;
    const statements = compileStatements();
    this.frame = outer;
    const captures = frame.usesCaptures ? js`const captures = { groups: undefined };` : js``;
    const placed = this.call(placeFailure, js`error`, js`${this.constant(this.places)}[at]`);
    const renewal =
      this.budget && !frame.routine ? js`${this.constant(this.budget)}.renew();` : js``;
    return js`{
      let t, at = 0;
      ${captures}
      ${renewal}
      try { ${statements} } catch (error) { throw ${placed}; }
    }`;
  }
}
