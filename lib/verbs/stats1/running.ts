// The forms of stats1 that pass each record on with the statistics so far.
import { byGroup, type GroupLogic } from "../../aggregation/by-group.js";
import { NONE } from "../../groups/key-table.js";
import type { Row } from "../../records/row.js";
import { Series } from "../../stats/series.js";
import type { VerbContext, VerbLogic } from "../../stream/verb.js";
import type { TallyRules } from "../shared/grouping/field-tallies.js";
import type { Statistics } from "../shared/statistics.js";

/** About the bytes of the windows of a group, and of each value in one. */
const WINDOWS_SIZE = 400;
const VALUE_SIZE = 24;

type Emit = (row: Row) => void;

/** Without a `window`, the statistics are of all records of the group so far. */
export function runningStatistics(
  rules: TallyRules,
  statistics: Statistics,
  window: number | undefined,
  context: VerbContext,
): VerbLogic {
  return byGroup(context, {
    fields: rules.groupBy,
    create: (emit) =>
      window ? overWindows(rules, statistics, window, emit) : overAll(rules, statistics, emit),
    check(row) {
      for (const { position } of rules.fields.inputsIn(row.shape)) statistics.read(row, position);
    },
  });
}

function overAll(rules: TallyRules, statistics: Statistics, emit: Emit): GroupLogic {
  const states = rules.fields.newTallies({ ...rules.needs, running: true });
  const { lists, tallies } = states;
  return {
    memorySize: () => states.memorySize,
    row(row, group) {
      if (group === NONE) return;
      for (const { position, field } of rules.fields.inputsIn(row.shape)) {
        tallies.add(states.tallyOf(group, field), statistics.read(row, position));
      }
      for (let tally = lists.first(group); tally !== NONE; tally = lists.next(tally)) {
        rules.write(row, states.fieldOf(tally), tallies, tally);
      }
      emit(row);
    },
  };
}

function overWindows(
  rules: TallyRules,
  statistics: Statistics,
  size: number,
  emit: Emit,
): GroupLogic {
  /** For each group, the window of each field that it has had. */
  const groups: Map<number, Series>[] = [];
  const scratch = statistics.newScratch();
  let valueCount = 0;
  return {
    memorySize: () => groups.length * WINDOWS_SIZE + valueCount * VALUE_SIZE,
    row(row, group) {
      if (group === NONE) return;
      const windows = (groups[group] ??= new Map<number, Series>());
      const inputs = rules.fields.inputsIn(row.shape);
      for (const { field } of inputs) {
        if (!windows.has(field)) windows.set(field, new Series(size));
      }
      for (const [field, window] of windows) {
        const input = inputs.find((candidate) => candidate.field === field);
        window.add(input && statistics.read(row, input.position));
        if (window.length <= size) valueCount++;
      }
      for (const [field, window] of windows) {
        for (let index = window.start; index < window.length; index++) {
          const value = window.at(index);
          if (value !== undefined) scratch.add(value);
        }
        rules.write(row, field, scratch.tallies, scratch.tally);
        scratch.next();
      }
      emit(row);
    },
  };
}
