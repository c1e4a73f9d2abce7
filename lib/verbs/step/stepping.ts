import { Grouping } from "../../groups/grouping.js";
import type { Row } from "../../records/row.js";
import { Series } from "../../stats/series.js";
import type { StepFunction, Stepper } from "../../stats/steppers.js";
import type { VerbContext, VerbLogic } from "../../stream/verb.js";
import { eachPositionOf } from "../shared/field-choice.js";
import { readOperand } from "../shared/field-numbers.js";
import { RowKeeper, type RowSlot } from "../shared/row-keeper.js";

/** One field in one group. */
interface Track {
  readonly series: Series;
  readonly steps: StepFunction[];
}

/** A row that has yet to see the rows after it. */
interface Waiting {
  readonly slot: RowSlot;
  readonly tracks: Track[];
  /** Its number in its group, and in the input. */
  readonly index: number;
  readonly arrival: number;
}

export function stepping(
  steppers: readonly Stepper[],
  fields: readonly string[],
  groupBy: readonly string[],
  context: VerbContext,
): VerbLogic {
  const back = Math.max(...steppers.map((stepper) => stepper.back));
  const ahead = Math.max(...steppers.map((stepper) => stepper.ahead));
  const needsNumbers = steppers.some(({ takesText }) => !takesText);
  const outputNames = fields.map((field) => steppers.map(({ suffix }) => `${field}_${suffix}`));
  const positionsIn = eachPositionOf(fields);
  const newTrack = (): Track => ({
    series: new Series(back + 1 + ahead),
    steps: steppers.map((stepper) => stepper.start()),
  });
  const groups = new Grouping(groupBy, () => ({
    tracks: fields.map(newTrack),
    ring: [] as Waiting[],
  }));
  const keeper = new RowKeeper();
  let arrivals = 0;

  const addValues = (row: Row, tracks: Track[]): void => {
    const positions = positionsIn(row.shape);
    for (let field = 0; field < tracks.length; field++) {
      const position = positions[field];
      const { series } = tracks[field];
      if (position < 0) series.add(undefined);
      else series.add(needsNumbers ? readOperand(row, position, context) : row.valueAt(position));
    }
  };

  const withResults = (row: Row, tracks: Track[], index: number): Row => {
    for (let field = 0; field < tracks.length; field++) {
      const { series, steps } = tracks[field];
      if (series.at(index) === undefined) continue;
      for (let which = 0; which < steps.length; which++) {
        row.set(outputNames[field][which], steps[which](series, index));
      }
    }
    return row;
  };

  return {
    row(row) {
      const group = groups.groupOf(row)?.state;
      if (!group) {
        context.emit(row);
        return;
      }
      const { tracks, ring } = group;
      const index = tracks[0].series.length;
      addValues(row, tracks);
      if (ahead === 0) {
        context.emit(withResults(row, tracks, index));
        return;
      }
      const ready = ring.at(index % ahead);
      if (ready) context.emit(withResults(ready.slot.row, tracks, ready.index));
      const slot = keeper.keep(row, ready?.slot);
      ring[index % ahead] = { slot, tracks, index, arrival: arrivals++ };
    },
    pause() {
      keeper.releaseChunks();
    },
    *end() {
      const waiting = groups.groups.flatMap(({ state }) => state.ring);
      waiting.sort((a, b) => a.arrival - b.arrival);
      for (const { slot, tracks, index } of waiting) yield withResults(slot.row, tracks, index);
    },
  };
}
