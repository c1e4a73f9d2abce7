// What a piece of a program may do when it runs.
import { FUNCTIONS } from "../functions/index.js";
import { descendants, nameOf, type Node, splitTarget } from "../syntax/tree.js";
import type { ResolvedProgram } from "./resolve.js";

const HIGHER_ORDER = new Set(
  FUNCTIONS.filter((known) => known.class === "higher-order-functions").map(({ name }) => name),
);

/** The nodes of a piece, and of all the functions and subroutines that it may come to call. */
export function reachedFrom(start: Node, { table }: ResolvedProgram): Node[] {
  const roots = new Set([start]);
  const reached: Node[] = [];
  for (const root of roots) {
    for (const node of descendants(root)) {
      reached.push(node);
      if (node.kind !== "subrCall" && node.kind !== "call" && node.kind !== "local") continue;
      const called = (node.kind === "subrCall" ? table.subroutines : table.functions).get(
        node.text,
      );
      if (called) roots.add(called);
    }
  }
  return reached;
}

/** `x = append(x, y)`, which is done in place, since a copy for each element would be quadratic. */
export function isSelfAppend({ kind, children }: Node): boolean {
  if (kind !== "assignment") return false;
  const [target, value] = children;
  if (value.kind !== "call" || value.text !== "append" || value.children.length !== 2) return false;
  const isPlain = descendants(target).every((node) => node.kind !== "call");
  return isPlain && isSameTree(target, value.children[0]);
}

function isSameTree(a: Node, b: Node): boolean {
  if (a.kind !== b.kind || a.text !== b.text || a.children.length !== b.children.length) {
    return false;
  }
  return a.children.every((child, position) => isSameTree(child, b.children[position]));
}

const VARIABLE_KINDS: readonly Node["kind"][] = [
  "variable",
  "variables",
  "indirectVariable",
  "local",
];

/** Whether an assignment may make its value from the one that it replaces, as `@s = @s . $x` does. */
export function mayBuildOnOld(assignment: Node, program: ResolvedProgram): boolean {
  if (isSelfAppend(assignment)) return false;
  if (assignment.kind === "compoundAssignment") return true;
  return reachedFrom(assignment.children[1], program).some(({ kind }) =>
    VARIABLE_KINDS.includes(kind),
  );
}

function targetsOf(node: Node): readonly Node[] {
  if (node.kind === "unset") return node.children;
  const isAssignment = node.kind === "assignment" || node.kind === "compoundAssignment";
  return isAssignment ? [node.children[0]] : [];
}

/**
 * Like `reachedFrom`, but if the piece calls a function that is held in a variable, any part of the
 * program may run.
 */
function mayRun(start: Node, program: ResolvedProgram): Node[] {
  const reached = reachedFrom(start, program);
  const isVariable = (node: Node): boolean => program.bindings.variableOf.has(node);
  // The functions that take a function are given it after their collection.
  const mayHoldFunction = (node: Node): boolean =>
    node.kind === "call" &&
    (isVariable(node) || (HIGHER_ORDER.has(node.text) && node.children.slice(1).some(isVariable)));
  return reached.some(mayHoldFunction) ? nodesOf(program) : reached;
}

/** The assignments and `unset` statements that a piece may come to run. */
export function changesOf(start: Node, program: ResolvedProgram): Node[] {
  return mayRun(start, program).filter((node) => targetsOf(node).length > 0);
}

/** The fields and variables whose maps or arrays a piece may change, rather than replace. */
export function changedInPlace(start: Node, program: ResolvedProgram): Node[] {
  return changesOf(start, program).flatMap((node) =>
    targetsOf(node)
      .map(splitTarget)
      .filter(({ keys }) => keys.length > 0 || isSelfAppend(node))
      .map(({ base }) => base),
  );
}

/** Whether running `body` may change a collection that one of the `read` expressions gives. */
export function mayChange(body: Node, read: readonly Node[], program: ResolvedProgram): boolean {
  const { variableOf } = program.bindings;
  const sources = read.flatMap((node) => mayRun(node, program));
  const overlap = (a: Node, b: Node): boolean => {
    if (a.kind === "local" || b.kind === "local") return variableOf.get(a) === variableOf.get(b);
    if (a.text[0] !== b.text[0]) return false;
    const areNamed = a.kind === b.kind && (a.kind === "field" || a.kind === "variable");
    return !areNamed || nameOf(a) === nameOf(b);
  };
  return changedInPlace(body, program).some((base) => sources.some((one) => overlap(base, one)));
}

export function nodesOf({ statements }: ResolvedProgram): Node[] {
  return statements.flatMap((statement) => descendants(statement));
}

/** The fields that the program reads by name and never assigns or unsets. */
export function fieldsRead(program: ResolvedProgram): string[] {
  const nodes = nodesOf(program);
  const namesIn = (some: Node[]): string[] =>
    some.filter(({ kind }) => kind === "field").map(nameOf);
  const assigned = new Set(namesIn(nodes.flatMap(targetsOf).map((node) => splitTarget(node).base)));
  return [...new Set(namesIn(nodes))].filter((name) => !assigned.has(name));
}

/** Whether an `end` block may give out what the records have left in @-variables. */
export function carriesToEnd(program: ResolvedProgram): boolean {
  const isKept = ({ kind }: Node): boolean => kind !== "local" && VARIABLE_KINDS.includes(kind);
  return program.statements.some(({ kind }) => kind === "end") && nodesOf(program).some(isKept);
}
