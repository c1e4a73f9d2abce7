// Whether a program treats each record by itself, so that parts of the input can run apart.
import { FUNCTIONS } from "../functions/index.js";
import { randomFunctions } from "../functions/random.js";
import { descendants, type Node, splitRedirect, splitTarget } from "../syntax/tree.js";
import { nodesOf, reachedFrom } from "./effects.js";
import type { ResolvedProgram } from "./resolve.js";

const RANDOM = new Set(randomFunctions.flatMap(({ name, aliases = [] }) => [name, ...aliases]));
const WITH_SIDE_EFFECTS = new Set(
  FUNCTIONS.filter(({ hasSideEffects }) => hasSideEffects).map(({ name }) => name),
);
const ABOUT_HOST = new Set(["hostname", "os", "stat"]);

/** The kinds of assignment targets that do not last to the next record. */
const SHORT_LIVED: readonly Node["kind"][] = [
  "local",
  "field",
  "record",
  "indirectField",
  "fieldNameAt",
  "fieldValueAt",
];

/**
 * What ties the program to the whole input, as words that follow the verb's name, or nothing.
 * Every thread runs the `begin` blocks, and only one runs the `end` blocks.
 */
export function whyOrderMatters(program: ResolvedProgram): string | undefined {
  const { statements } = program;
  const all = nodesOf(program);
  const inMain = statements
    .filter(({ kind }) => kind !== "begin" && kind !== "end")
    .flatMap((statement) => descendants(statement));
  const inBegin = statements
    .filter(({ kind }) => kind === "begin")
    .flatMap((block) => reachedFrom(block, program));

  if (all.some(hasSideEffects)) return "prints, writes or starts a process";
  if (all.some(drawsRandomly)) return "draws random numbers";
  if (inMain.some(changesLastingState)) return "keeps variables from one record to the next";
  if (inMain.some(reads("NR", "FNR"))) return "uses the number of each record";
  if (inBegin.some(isEmit)) return "emits before the first record";
  if (inBegin.some(reads("FILENAME", "FILENUM"))) return "asks which file comes first";
  return undefined;
}

/** Whether a program would see something else on another machine. It may still assign to `ENV`. */
export function readsHost(program: ResolvedProgram): boolean {
  const all = nodesOf(program);
  const assigned = all
    .filter(({ kind }) => kind === "assignment")
    .map(({ children }) => splitTarget(children[0]).base);
  return all.some((node) =>
    node.kind === "call"
      ? ABOUT_HOST.has(node.text)
      : reads("ENV")(node) && !assigned.includes(node),
  );
}

function reads(...names: string[]): (node: Node) => boolean {
  return ({ kind, text }) => kind === "context" && names.includes(text);
}

function isEmit({ kind }: Node): boolean {
  return kind === "emit" || kind === "emitf";
}

function drawsRandomly({ kind, text }: Node): boolean {
  return kind === "call" && RANDOM.has(text);
}

function hasSideEffects(node: Node): boolean {
  const { kind, text } = node;
  if (kind === "call") return WITH_SIDE_EFFECTS.has(text);
  if (isEmit(node)) return splitRedirect(node).redirect !== undefined;
  return kind === "print" || kind === "dump" || kind === "tee";
}

function changesLastingState({ kind, children }: Node): boolean {
  const isAssignment = kind === "assignment" || kind === "compoundAssignment";
  const targets = isAssignment ? [children[0]] : kind === "unset" ? children : [];
  return targets.some((target) => !SHORT_LIVED.includes(splitTarget(target).base.kind));
}
