// Which parts of a program are compiled as generators that pause; see runtime/pausing.ts.
import { guardHeap } from "../../values/heap-guard.js";
import { reachedFrom } from "../resolver/effects.js";
import { PAUSE } from "../runtime/pausing.js";
import type { Node } from "../syntax/tree.js";
import { type Code, js } from "./code.js";
import type { Unit } from "./unit.js";

const LOOPS: readonly Node["kind"][] = ["while", "doWhile", "for", "forIn"];
const OUTPUTS: readonly Node["kind"][] = ["emit", "emitf", "tee", "print", "dump"];

/** Whether running a piece of the program may come to a loop that pauses. */
export function mayPause(node: Node, unit: Unit): boolean {
  if (!unit.options.canPause) return false;
  const answer =
    unit.pausing.get(node) ??
    reachedFrom(node, unit.program).some((reached) => givesMuchOutput(reached, unit));
  unit.pausing.set(node, answer);
  return answer;
}

/** The check at the start of each turn of a loop. A sandbox has its own, in the loop's block. */
export function compileTurn(loop: Node, unit: Unit): Code {
  if (unit.frame.canPause && givesMuchOutput(loop, unit)) {
    return js`if (${unit.call(unit.isTimeToPause)}) yield ${unit.constant(PAUSE)};`;
  }
  return unit.budget || isOverRecord(loop) ? js`` : js`${unit.call(guardHeap, js`1`)};`;
}

function givesMuchOutput(node: Node, unit: Unit): boolean {
  if (!LOOPS.includes(node.kind) || isOverRecord(node)) return false;
  return reachedFrom(node, unit.program).some(({ kind }) => OUTPUTS.includes(kind));
}

/** Such a loop has no more turns than the record has fields. */
function isOverRecord({ kind, children }: Node): boolean {
  return kind === "forIn" && children.at(-2)?.kind === "record";
}
