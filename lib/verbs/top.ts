import { byGroup, type GroupLogic } from "../aggregation/by-group.js";
import { badOption } from "../errors/millrace-error.js";
import { Grouping, positionsOf } from "../groups/grouping.js";
import { NONE } from "../groups/key-table.js";
import * as type from "../options/option-types.js";
import { sizeOfRow } from "../records/row-size.js";
import type { Row } from "../records/row.js";
import type { Shape } from "../records/shape.js";
import { keptValue } from "../stats/kept-value.js";
import { Leaders } from "../stats/leaders.js";
import { verb, type VerbContext } from "../stream/verb.js";
import { copyValue, type Value } from "../values/value.js";
import { readOperand } from "./shared/field-numbers.js";
import { groupBy, oldTypeFlags, valueFields } from "./shared/options.js";
import { RowKeeper, type RowSlot } from "./shared/row-keeper.js";

export const top = verb({
  name: "top",
  summary:
    "Gives the greatest or least values of fields, or the records that have them. Empty values and text count as greater than numbers, and records that lack a field are left out.",
  example: "top -n 2 -f quantity -g shape",
  options: {
    fields: { type: valueFields, flag: "-f", required: true, help: "The fields to compare." },
    count: { type: type.count, flag: "-n", default: 1, help: "How many to give for each group." },
    groupBy,
    least: {
      type: type.toggle,
      flag: "--min",
      presets: { "--max": false },
      help: "Gives the least values instead of the greatest.",
    },
    wholeRecords: {
      type: type.toggle,
      flag: "-a",
      help: "Gives the records as they came, instead of only the values. It takes a single field.",
    },
    output: {
      type: type.name,
      flag: "-o",
      default: "top_idx",
      help: "The name of the field that numbers the values.",
    },
  },
  shortcuts: [oldTypeFlags],
  splits: () => "reduce",
  create(options, context) {
    const { fields, wholeRecords } = options;
    if (wholeRecords && fields.length > 1) {
      throw badOption("top: wholeRecords (-a) takes a single field (-f)");
    }
    const positionsIn = positionsOf(fields);
    return byGroup(context, {
      fields: options.groupBy,
      alsoNeeds: fields,
      keepsValues: !wholeRecords,
      create: (_, grouping) => new Standings(options, grouping, context),
      check(row) {
        for (const position of positionsIn(row.shape) ?? []) readOperand(row, position, context);
      },
    });
  },
  // A worker passes on each record whose value was among the best of its part at any time. The
  // final best are among those, and the others are needed since they decide the order of ties.
  createFilter(options, context) {
    const grouping = new Grouping({ fields: options.groupBy, alsoNeeds: options.fields });
    const standings = new Standings({ ...options, wholeRecords: false }, grouping, context);
    return {
      row(row) {
        if (standings.row(row, grouping.groupOf(row), 0)) context.emit(row);
      },
    };
  },
});

interface Rules {
  readonly fields: readonly string[];
  readonly count: number;
  readonly least: boolean;
  readonly wholeRecords: boolean;
  readonly output: string;
}

interface Entry {
  readonly value: Value;
  /** Its record, if whole records are wanted. */
  record: RowSlot | undefined;
}

/** About the bytes of the leaders of one field in one group, and of each of their entries. */
const LEADERS_SIZE = 250;
const ENTRY_SIZE = 80;

/** The best values so far of each field in each group. */
class Standings implements GroupLogic {
  /** For each group, the leaders of each field. */
  private readonly leaders: Leaders<Entry>[] = [];
  private readonly firstSerials: number[] = [];
  private readonly keeper = new RowKeeper();
  private readonly positionsIn: (shape: Shape) => number[] | undefined;
  private entryCount = 0;

  constructor(
    private readonly rules: Rules,
    private readonly grouping: Grouping,
    private readonly context: VerbContext,
  ) {
    this.positionsIn = positionsOf(rules.fields);
  }

  memorySize(): number {
    const example = this.leaders.at(-1)?.entries.at(0)?.record?.row;
    const entrySize = ENTRY_SIZE + (example ? sizeOfRow(example) : 0);
    return this.leaders.length * LEADERS_SIZE + this.entryCount * entrySize;
  }

  /** Returns whether a value of the row is now among the best. */
  row(row: Row, group: number, serial: number): boolean {
    if (group === NONE) return false;
    const { count, least, wholeRecords } = this.rules;
    const positions = this.positionsIn(row.shape) ?? [];
    this.firstSerials[group] ??= serial;
    let gotIn = false;
    for (let index = 0; index < positions.length; index++) {
      const value = readOperand(row, positions[index], this.context);
      const leaders = (this.leaders[group * positions.length + index] ??= new Leaders(
        count,
        least,
      ));
      const place = leaders.placeFor(value);
      if (place < 0) continue;
      const entry: Entry = { value: keptValue(value), record: undefined };
      const dropped = leaders.insert(place, entry);
      if (!dropped) this.entryCount++;
      if (wholeRecords) entry.record = this.keeper.keep(row, dropped?.record);
      gotIn = true;
    }
    return gotIn;
  }

  pause(): void {
    this.keeper.releaseChunks();
  }

  *end(): Generator<readonly [number, Row]> {
    for (const [group, serial] of this.firstSerials.entries()) {
      const rows = this.rules.wholeRecords ? this.recordsOf(group) : this.valuesOf(group);
      for (const row of rows) yield [serial, row];
    }
  }

  private recordsOf(group: number): Row[] {
    return this.leaders[group].entries.flatMap(({ record }) => record?.row ?? []);
  }

  private *valuesOf(group: number): Generator<Row> {
    const { fields, count, output } = this.rules;
    const groupFields = this.grouping.rowOf(group);
    for (let place = 0; place < count; place++) {
      const row = groupFields.clone();
      row.set(output, place + 1);
      fields.forEach((field, index) => {
        const { entries } = this.leaders[group * fields.length + index];
        row.set(`${field}_top`, copyValue(entries.at(place)?.value));
      });
      yield row;
    }
  }
}
