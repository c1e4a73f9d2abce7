// A block whose loops give output is a generator that pauses now and then, so that its output can
// leave instead of piling up.
import type { Row } from "../../records/row.js";
import type { Work } from "../../stream/step.js";
import type { Outcome } from "../../stream/verb.js";
import { guardHeap } from "../../values/heap-guard.js";
import type { Redirects } from "./redirects.js";

/** What a block yields to pause. A script yields nothing to ask for a record. */
export const PAUSE = true;

/** A block that is under way. A script is resumed with whether there is a record. */
export type Running<Result = void> = Generator<typeof PAUSE | undefined, Result, boolean>;

const TURNS_PER_PAUSE = 256;

/** Makes the function that each turn of a loop calls, to ask whether it is time to pause. */
export function turnCounter(): () => boolean {
  let turns = 0;
  return () => {
    guardHeap(1);
    return (turns = (turns + 1) % TURNS_PER_PAUSE) === 0;
  };
}

/** For a caller that cannot pause, such as `apply`. */
export function withoutPausing<Result>(running: Running<Result>): Result {
  for (;;) {
    const step = running.next(false);
    if (step.done) return step.value;
  }
}

/** Is called when a block has ended or, if it `wantsRecord`, has come to a script's `next()`. */
export type Sequel = (wantsRecord: boolean) => Outcome;

/** Goes on with a block, and then with its sequel. Unless the block pauses, that happens at once. */
export function resume(
  running: Running | undefined,
  redirects: Redirects,
  sequel: Sequel,
  hasRecord = false,
): Outcome {
  if (!running) return sequel(false);
  const { done, value } = running.next(hasRecord);
  return value === PAUSE ? afterPause(running, redirects, sequel) : sequel(!done);
}

function* afterPause(running: Running, redirects: Redirects, sequel: Sequel): Work<Row> {
  for (;;) {
    yield* redirects.flush();
    // Whatever a verb yields, its step then passes on the rows that have been emitted.
    yield Promise.resolve();
    const { done, value } = running.next(false);
    if (value === PAUSE) continue;
    yield* sequel(!done) ?? [];
    return;
  }
}
