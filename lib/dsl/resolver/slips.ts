// Programs that are valid, but most likely not what their author meant.
import { MillraceWarning } from "../../errors/millrace-error.js";
import { positionOf, showPlace } from "../syntax/place.js";
import { descendants, type Node } from "../syntax/tree.js";
import { nodesOf } from "./effects.js";
import { isMainStatement, type ResolvedProgram, unassignedNames } from "./resolve.js";

export interface Slip {
  /** It is a slip only if a record has a field of this name. */
  readonly ifField?: string;
  readonly warning: () => MillraceWarning;
  /** What tells it from other slips, so that each is warned of once. */
  readonly key: string;
}

export function slipsIn(program: ResolvedProgram): Slip[] {
  const condition = assignmentAsCondition(program);
  const reads = unassignedNames(program).map((node) => ({
    ...slipAt(node, `${node.text} is a variable that nothing assigns`, dollarHint(node)),
    ifField: node.text,
  }));
  if (condition) {
    const reason = "the filter assigns and has no condition, so every record passes";
    return [slipAt(condition, reason, "To compare, write == in place of =."), ...reads];
  }
  const writes = unreadLocals(program).map((node) =>
    slipAt(node, `${node.text} is a variable that nothing reads`, dollarHint(node)),
  );
  return [...reads, ...writes];
}

function dollarHint({ text }: Node): string {
  return `If it is meant to be a field, write $${text}.`;
}

function slipAt({ text, token }: Node, reason: string, hint: string): Slip {
  const warning = (): MillraceWarning =>
    new MillraceWarning("BAD_PROGRAM", reason + showPlace(token), {
      program: positionOf(token),
      hint,
    });
  return { key: `${text}: ${reason}`, warning };
}

/** The assignment of `filter '$city = "Oslo"'`. */
function assignmentAsCondition({ isFilter, statements }: ResolvedProgram): Node | undefined {
  const main = statements.filter(isMainStatement);
  const last = main.at(-1);
  if (!isFilter || last?.kind !== "assignment") return undefined;
  const isForLater = descendants(last.children[0]).some(({ kind }) => kind === "variable");
  const hasCondition = main.some((statement) =>
    descendants(statement).some(({ kind }) => kind === "bareBoolean"),
  );
  return isForLater || hasCondition ? undefined : last;
}

/** The targets of assignments such as `total = $a + $b`, where `total` appears nowhere else. */
function unreadLocals(program: ResolvedProgram): Node[] {
  const { variableOf } = program.bindings;
  const targets = program.statements
    .filter(isMainStatement)
    .flatMap((statement) => descendants(statement))
    .filter(({ kind, children }) => kind === "assignment" && children[0].kind === "local")
    .map(({ children }) => children[0]);
  const isTarget = new Set(targets);
  const others = nodesOf(program).filter((node) => !isTarget.has(node));
  const used = new Set(others.map((node) => variableOf.get(node)));
  return targets.filter((target) => !used.has(variableOf.get(target)));
}
