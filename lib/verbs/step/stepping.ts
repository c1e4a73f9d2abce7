import { byGroup } from "../../aggregation/by-group.js";
import { NONE } from "../../groups/key-table.js";
import { sizeOfRow } from "../../records/row-size.js";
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
  /** Its index in its group. */
  readonly index: number;
  /** Its place in the input. */
  readonly serial: number;
}

interface Group {
  readonly tracks: Track[];
  readonly ring: Waiting[];
}

/** About the bytes of a track, of each of its step functions, and of each value in its series. */
const TRACK_SIZE = 300;
const STEP_SIZE = 150;
const VALUE_SIZE = 24;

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

  function* stillWaiting(groups: readonly Group[]): Generator<readonly [number, Row]> {
    const waiting = groups.flatMap(({ ring }) => ring);
    waiting.sort((a, b) => a.serial - b.serial);
    for (const { slot, tracks, index, serial } of waiting) {
      yield [serial, withResults(slot.row, tracks, index)];
    }
  }

  return byGroup(context, {
    fields: groupBy,
    check(row) {
      addValues(row, fields.map(newTrack));
    },
    create(emit) {
      const groups: Group[] = [];
      const keeper = new RowKeeper();
      let valueCount = 0;
      let waitingCount = 0;
      return {
        memorySize() {
          const example = groups.at(-1)?.ring.at(0)?.slot.row;
          const tracks = groups.length * (TRACK_SIZE + steppers.length * STEP_SIZE);
          const rows = example ? waitingCount * sizeOfRow(example) : 0;
          return fields.length * (tracks + valueCount * VALUE_SIZE) + rows;
        },
        row(row, group, serial) {
          if (group === NONE) {
            emit(row);
            return;
          }
          const { tracks, ring } = (groups[group] ??= { tracks: fields.map(newTrack), ring: [] });
          const index = tracks[0].series.length;
          if (index <= back + ahead) valueCount++;
          addValues(row, tracks);
          if (ahead === 0) {
            emit(withResults(row, tracks, index));
            return;
          }
          const ready = ring.at(index % ahead);
          if (ready) emit(withResults(ready.slot.row, tracks, ready.index));
          else waitingCount++;
          ring[index % ahead] = { slot: keeper.keep(row, ready?.slot), tracks, index, serial };
        },
        pause() {
          keeper.releaseChunks();
        },
        end: ahead > 0 ? () => stillWaiting(groups) : undefined,
      };
    },
  });
}
