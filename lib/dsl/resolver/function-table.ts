import { didYouMean } from "../../errors/did-you-mean.js";
import type { MillraceError } from "../../errors/millrace-error.js";
import { memoize } from "../../text/memoize.js";
import type { FunctionDefinition } from "../functions/definition.js";
import { FUNCTIONS } from "../functions/index.js";
import { badProgram } from "../syntax/place.js";
import type { Node } from "../syntax/tree.js";

/** All that a program can call: its own functions, those handed in, and the built-in ones. */
export class FunctionTable {
  readonly functions = new Map<string, Node>();
  readonly subroutines = new Map<string, Node>();

  private readonly providedByName = memoize((name) => this.providedNamed(name));

  constructor(readonly handedIn: readonly FunctionDefinition[]) {}

  define(definition: Node): void {
    const { kind, text: name, token } = definition;
    const known = kind === "func" ? this.functions : this.subroutines;
    if (known.has(name)) throw badProgram(`${kind} ${name} is defined twice`, token);
    if (kind === "func" && isMillerFunction(name)) {
      throw badProgram(`${name} is a built-in function, and cannot be defined again`, token);
    }
    known.set(name, definition);
  }

  has(name: string): boolean {
    return this.functions.has(name) || this.providedByName(name).length > 0;
  }

  /** The built-in or handed-in function of this name that takes `count` arguments. */
  provided(name: string, count: number, at: Node): FunctionDefinition {
    const named = this.providedByName(name);
    if (named.length === 0) throw this.unknownFunction(name, at);
    const fitting = named.find(({ arity }) => fits(arity, count));
    if (!fitting) throw wrongCount(name, named[0].arity, count, at);
    return fitting;
  }

  /** The program's own function or subroutine that a call names, if it has one. */
  own(call: Node): Node | undefined {
    const { kind, text: name, token, children } = call;
    const definition = (kind === "subrCall" ? this.subroutines : this.functions).get(name);
    if (definition) {
      const arity = definition.children[0].children.length;
      if (arity !== children.length) throw wrongCount(name, arity, children.length, call);
    } else if (kind === "subrCall") {
      const hint = didYouMean(name, this.subroutines.keys());
      throw badProgram(`there is no subroutine "${name}"`, token, hint);
    }
    return definition;
  }

  private providedNamed(name: string): FunctionDefinition[] {
    const handedIn = this.handedIn.filter((known) => known.name === name);
    return handedIn.length > 0 ? handedIn : builtInsNamed(name);
  }

  private unknownFunction(name: string, at: Node): MillraceError {
    const provided = [...this.handedIn, ...FUNCTIONS].map((known) => known.name);
    const hint = didYouMean(name, [...this.functions.keys(), ...provided]);
    return badProgram(`there is no function "${name}"`, at.token, hint);
  }
}

function builtInsNamed(name: string): FunctionDefinition[] {
  return FUNCTIONS.filter((known) => known.name === name || known.aliases?.includes(name));
}

function isMillerFunction(name: string): boolean {
  return FUNCTIONS.some((known) => known.name === name && !known.isExtension);
}

type Arity = FunctionDefinition["arity"];

function rangeOf(arity: Arity): readonly [number, number] {
  return typeof arity === "number" ? [arity, arity] : arity;
}

function fits(arity: Arity, count: number): boolean {
  const [fewest, most] = rangeOf(arity);
  return count >= fewest && count <= most;
}

function wrongCount(name: string, arity: Arity, count: number, at: Node): MillraceError {
  return badProgram(`${name} takes ${describeArity(arity)}, not ${count}`, at.token);
}

export function describeArity(arity: Arity): string {
  const [fewest, most] = rangeOf(arity);
  const least = `${fewest} argument${fewest === 1 ? "" : "s"}`;
  if (most === Infinity) return `at least ${least}`;
  return most === fewest ? least : `${fewest} to ${most} arguments`;
}
