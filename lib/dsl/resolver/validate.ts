// Checks that each statement stands where it may, and has the operands that it needs.
import { badProgram } from "../syntax/place.js";
import { type Node, splitTarget } from "../syntax/tree.js";

interface StatementContext {
  readonly isFilter: boolean;
  readonly isTop: boolean;
  readonly isInLoop: boolean;
  /** The `begin` or `end` around it. */
  readonly phase?: Node;
  /** The nearest function or subroutine around it. */
  readonly routine?: Node;
}

const RECORD_KINDS: readonly Node["kind"][] = [
  "field",
  "record",
  "indirectField",
  "fieldNameAt",
  "fieldValueAt",
];

const TARGET_KINDS = [...RECORD_KINDS, "local", "variable", "variables", "indirectVariable"];

/**
 * The most arguments in a call. It stays below the number at which V8 refuses the generated code.
 */
const MAX_ARGUMENTS = 10_000;

export function validate(statement: Node, isFilter: boolean): void {
  visit(statement, { isFilter, isTop: true, isInLoop: false });
}

function visit(node: Node, around: StatementContext): void {
  const fault = faultOf(node, around);
  if (fault !== undefined) throw badProgram(fault, node.token);
  if (node.kind === "unset") node.children.forEach(checkTarget);
  if (node.kind === "assignment" || node.kind === "compoundAssignment") {
    checkTarget(node.children[0]);
  }
  if (node.kind === "for") checkLoopHead(node);
  const within = enter(node, around);
  for (const child of node.children) visit(child, within);
}

function enter(node: Node, around: StatementContext): StatementContext {
  const within = { ...around, isTop: false };
  switch (node.kind) {
    case "begin":
    case "end":
      return { ...within, phase: node };
    case "func":
    case "subr":
    case "functionLiteral":
      return { ...within, routine: node, isInLoop: false };
    case "while":
    case "doWhile":
    case "for":
    case "forIn":
      return { ...within, isInLoop: true };
    default:
      return within;
  }
}

function faultOf({ kind, text, children }: Node, around: StatementContext): string | undefined {
  if (around.phase && RECORD_KINDS.includes(kind)) {
    return `${text} cannot be used in ${around.phase.text}, where there is no record`;
  }
  switch (kind) {
    case "begin":
    case "end":
    case "func":
    case "subr":
      return around.isTop ? undefined : `${kind} cannot stand inside another block`;
    case "break":
    case "continue":
      return around.isInLoop ? undefined : `${kind} can only stand inside a loop`;
    case "filter":
      return around.isFilter ? "the verb filter takes a condition without this keyword" : undefined;
    case "call":
    case "subrCall":
    case "parameters":
      return children.length > MAX_ARGUMENTS ? `more than ${MAX_ARGUMENTS} arguments` : undefined;
    case "keys":
      return children.length === 0 ? "the loop needs a name for each key" : undefined;
    case "return":
      return faultOfReturn(children.length > 0, around.routine);
    default:
      return undefined;
  }
}

function faultOfReturn(hasValue: boolean, routine: Node | undefined): string | undefined {
  if (!routine) return "return can only stand inside a function or a subroutine";
  if (routine.kind === "subr") return hasValue ? "a subroutine cannot return a value" : undefined;
  return hasValue ? undefined : "a function must return a value";
}

function checkTarget(target: Node): void {
  const { base, keys } = splitTarget(target);
  if (base.kind === "context" && base.text === "ENV") {
    if (keys.length !== 1) throw badProgram('ENV is changed by one name, ENV["X"]', base.token);
  } else if (!TARGET_KINDS.includes(base.kind)) {
    const reason = "only fields, variables and their entries can be assigned or unset";
    throw badProgram(reason, base.token);
  } else if (base.kind === "fieldNameAt" && keys.length > 0) {
    throw badProgram("the name of a field has no entries", base.token);
  }
}

function checkLoopHead({ children }: Node): void {
  const test = children[1].children;
  const misplaced =
    test.find(({ kind }, at) => (kind === "bareBoolean") !== (at === test.length - 1)) ??
    children
      .slice(0, 3)
      .flatMap((part) => part.children)
      .find(({ kind }) => kind === "break" || kind === "continue");
  if (misplaced) {
    const reason = "the head of a for loop takes assignments, and one condition to end its middle";
    throw badProgram(reason, misplaced.token);
  }
}
