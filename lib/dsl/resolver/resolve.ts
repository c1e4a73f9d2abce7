import { MillraceWarning } from "../../errors/millrace-error.js";
import type { FunctionDefinition } from "../functions/definition.js";
import { positionOf, showPlace } from "../syntax/place.js";
import type { Node } from "../syntax/tree.js";
import { FunctionTable } from "./function-table.js";
import { Bindings, Scope } from "./scopes.js";
import { validate } from "./validate.js";

/** A program that has been checked, with the meaning of its names. */
export interface ResolvedProgram {
  readonly statements: readonly Node[];
  readonly isFilter: boolean;
  readonly table: FunctionTable;
  readonly bindings: Bindings;
  readonly mainScope: Scope;
}

export interface ResolveOptions {
  readonly isFilter?: boolean;
  readonly functions?: readonly FunctionDefinition[];
  /** The locals of the main statements, if they carry on from an earlier program. */
  readonly mainScope?: Scope;
}

/** Miller 4's constants, which hold where no local has the name. */
export const OLD_CONSTANTS: ReadonlyMap<string, number> = new Map([
  ["PI", Math.PI],
  ["E", Math.E],
]);

export function resolve(
  statements: readonly Node[],
  { isFilter = false, functions = [], mainScope = new Scope() }: ResolveOptions,
): ResolvedProgram {
  const table = new FunctionTable(functions);
  const bindings = new Bindings();
  for (const statement of statements) {
    validate(statement, isFilter);
    if (isDefinition(statement)) table.define(statement);
  }
  bindings.bindProgram(statements, mainScope);
  return { statements, isFilter, table, bindings, mainScope };
}

export function isDefinition({ kind }: Node): boolean {
  return kind === "func" || kind === "subr";
}

export function isMainStatement(node: Node): boolean {
  return !isDefinition(node) && node.kind !== "begin" && node.kind !== "end";
}

/** The locals that are read where nothing has assigned them. */
export function unassignedNames({ bindings, table }: ResolvedProgram): Node[] {
  const isKnown = (name: string): boolean =>
    OLD_CONSTANTS.has(name) ||
    table.functions.has(name) ||
    table.handedIn.some((known) => known.name === name);
  return bindings.unbound.filter(({ text }) => !isKnown(text));
}

/** The warnings that `put -w` asks for. */
export function warningsOf(program: ResolvedProgram): MillraceWarning[] {
  return unassignedNames(program).map(({ text, token }) => {
    const reason = `the variable ${text} is read before anything assigns it${showPlace(token)}`;
    return new MillraceWarning("BAD_PROGRAM", reason, { program: positionOf(token) });
  });
}
