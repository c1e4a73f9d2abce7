// The logic of verbs that hold all rows until the end.
import { unpackBatches } from "../../records/packed-rows.js";
import type { Row } from "../../records/row.js";
import { ascendingNumbers, RowStore } from "../../sorting/row-store.js";
import { renumbered, type Run } from "../../sorting/run.js";
import type { Work } from "../../stream/step.js";
import type { VerbContext, VerbLogic } from "../../stream/verb.js";

/**
 * Emits the rows of a store. Only the last of each batch is yielded, which is enough for
 * backpressure.
 */
export function* draining(store: RowStore, context: VerbContext): Work<Row> {
  for (const rows of store.drainBatches()) {
    const last = rows.length - 1;
    for (let at = 0; at < last; at++) context.emit(rows[at]);
    yield rows[last];
  }
}

/** All hooks but `row` of a verb whose keys are the same whichever thread works them out. */
export function holdingIn(store: RowStore, context: VerbContext): Omit<VerbLogic, "row"> {
  return {
    takePartial: () => store.takeRuns(),
    mergePartial(runs, offset) {
      for (const run of runs as Run[]) store.addRun(run, offset);
    },
    end: () => draining(store, context),
    close() {
      store.close();
    },
  };
}

/**
 * The logic of a verb that holds all rows and emits them in the order of a key, lowest first. A row
 * without a key is dropped.
 */
export function sortingBy(
  context: VerbContext,
  keyOf: (row: Row) => number | undefined,
): VerbLogic {
  const store = new RowStore(context.settings, [ascendingNumbers]);
  return {
    ...holdingIn(store, context),
    row(row) {
      const key = keyOf(row);
      if (key !== undefined) store.add(row, [key]);
    },
  };
}

/** Numbers the groups of rows from 0, in first-seen order. */
export interface GroupNumbering {
  /** Nothing, for a row that is to be left out. */
  numberOf(row: Row): number | undefined;
  /**
   * Is called after each batch, and returns whether there is room for more groups. Once there is
   * none, `numberOf` must keep the rows of new groups itself, and give them no number.
   */
  checkRoom?(): boolean;
}

/** The logic of a verb that brings the rows of each group together, in first-seen order. */
export function gathering(context: VerbContext, createNumbering: () => GroupNumbering): VerbLogic {
  const store = new RowStore(context.settings);
  let numbering = createNumbering();

  function add(row: Row): void {
    const number = numbering.numberOf(row);
    if (number === undefined) return;
    store.key.addNumber(number);
    store.add(row);
  }

  return {
    ...holdingIn(store, context),
    row: add,
    pause() {
      numbering.checkRoom?.();
    },
    takePartial() {
      numbering = createNumbering();
      return store.takeRuns();
    },
    // A worker numbers groups in its own way, so its runs are numbered anew. Their groups come in
    // first-seen order, which keeps that order here too.
    mergePartial(runs, offset) {
      for (const run of runs as Run[]) {
        if (numbering.checkRoom?.() === false) {
          for (const rows of unpackBatches(run.rows, offset)) rows.forEach(add);
        } else {
          store.addRun(
            renumbered(run, (first) => numbering.numberOf(first) ?? 0),
            offset,
          );
        }
      }
    },
  };
}

/** The logic of a verb that must see all rows before it knows how to change them. */
export function twoPasses(
  context: VerbContext,
  see: (row: Row) => void,
  makeChange: () => (row: Row) => Row,
): VerbLogic {
  const store = new RowStore(context.settings);
  return {
    row(row) {
      see(row);
      store.add(row);
    },
    *end() {
      const change = makeChange();
      for (const row of store.drain()) yield change(row);
    },
    close() {
      store.close();
    },
  };
}
