import { setImmediate as nextTurn } from "node:timers/promises";
import type { VerbLogic } from "./verb-definition.js";

const LONGEST_TURN_MS = 20;

/**
 * A sandbox limits the work for each record, but a batch has many. This makes a verb pause between
 * records, so that a server can answer others meanwhile and a signal can end the job.
 */
export function takeTurns(logic: VerbLogic): void {
  const row = logic.row.bind(logic);
  let turnEnds = 0;
  logic.row = (item) => {
    const outcome = row(item);
    if (performance.now() < turnEnds) return outcome;
    return (function* () {
      yield* outcome ?? [];
      yield nextTurn();
      turnEnds = performance.now() + LONGEST_TURN_MS;
    })();
  };
}
