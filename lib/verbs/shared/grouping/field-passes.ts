// Verbs that add a result to each row for some of its fields, by what those fields hold in its group.
import { byGroup, type GroupLogic } from "../../../aggregation/by-group.js";
import { doubleColumn } from "../../../groups/columns.js";
import { NONE } from "../../../groups/key-table.js";
import type { Row } from "../../../records/row.js";
import { RowStore } from "../../../sorting/row-store.js";
import type { VerbContext, VerbLogic } from "../../../stream/verb.js";
import { eachPositionOf } from "../field-choice.js";

/** `tally` numbers the fields of all groups from 0. `index` is the field's among those of the verb. */
type FieldVisitor = (row: Row, position: number, tally: number, index: number) => void;

/** What a verb does with the fields of some groups. */
export interface FieldPasses {
  memorySize(): number;
  /** If there is a first pass, the rows are held until it has seen them all. */
  readonly first?: FieldVisitor;
  readonly change: FieldVisitor;
}

export interface FieldVerb {
  readonly fields: readonly string[];
  readonly groupBy: readonly string[];
  create(): FieldPasses;
  /** Gives the warnings and errors of the first pass, for a field whose group has to wait on disk. */
  readonly check?: (row: Row, position: number) => unknown;
}

/** Rows that are in no group pass as they are. */
export function inFieldPasses(context: VerbContext, verb: FieldVerb): VerbLogic {
  const positionsIn = eachPositionOf(verb.fields);

  function visit(row: Row, group: number, visitor: FieldVisitor): Row {
    if (group === NONE) return row;
    const positions = positionsIn(row.shape);
    for (let index = 0; index < positions.length; index++) {
      const tally = group * positions.length + index;
      if (positions[index] >= 0) visitor(row, positions[index], tally, index);
    }
    return row;
  }

  return byGroup(context, {
    fields: verb.groupBy,
    check(row) {
      if (verb.check) visit(row, 0, verb.check);
    },
    create(emit, grouping): GroupLogic {
      const passes = verb.create();
      const { first, change } = passes;
      if (!first) {
        return {
          memorySize: () => passes.memorySize(),
          row(row, group) {
            emit(visit(row, group, change));
          },
        };
      }
      const store = new RowStore(context.settings);
      const serials = new AscendingRuns();
      return {
        memorySize: () => passes.memorySize() + serials.memorySize,
        row(row, group, serial) {
          store.add(visit(row, group, first));
          serials.add(serial);
        },
        *end() {
          const nextSerial = serials.reader();
          for (const row of store.drain()) {
            yield [nextSerial(), visit(row, grouping.groupOf(row), change)];
          }
        },
        close() {
          store.close();
        },
      };
    },
  });
}

/** A list of ints, which takes no more memory while each is one more than the one before. */
class AscendingRuns {
  /** The first int of each run, and the one after its last. */
  private readonly bounds = doubleColumn();

  get memorySize(): number {
    return this.bounds.memorySize;
  }

  add(int: number): void {
    const { bounds } = this;
    const { length } = bounds;
    if (length === 0 || bounds.data[length - 1] !== int) bounds.reserve(length + 2)[length] = int;
    bounds.data[bounds.length - 1] = int + 1;
  }

  /** A function that gives the next int each time. */
  reader(): () => number {
    const { data } = this.bounds;
    let run = 0;
    let next = data[0];
    return () => {
      if (next === data[run + 1]) next = data[(run += 2)];
      return next++;
    };
  }
}
