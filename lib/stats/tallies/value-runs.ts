import type { BlockFile } from "../../aggregation/block-file.js";
import { ColumnSet, doubleColumn, intColumn } from "../../groups/columns.js";
import type { Extent } from "../../io/spill-file.js";
import { countWhile } from "../bisection.js";
import { ValueColumn } from "./value-column.js";

/** A block of each run is in memory while the tallies are read, so blocks are small. */
const BLOCK_LENGTH = 2048;

class Block extends ColumnSet {
  readonly tallies = this.own(intColumn());
  readonly values = this.own(new ValueColumn());
  /** How often each value occurred, less one, so that the usual count of one need not be stored. */
  readonly repeats = this.own(doubleColumn());
}

interface Run {
  readonly blocks: { readonly extent: Extent; readonly first: number; readonly last: number }[];
  /** The block that was read last, if later tallies will need it. */
  cached?: { readonly index: number; readonly block: Block };
}

/** Is given a value, as its column and its index there, and how often it occurred. */
export type ValueVisitor = (values: ValueColumn, index: number, count: number) => void;

/** The values of tallies on disk. Each time that memory was full makes a run, in order of tally. */
export class ValueRuns {
  private readonly runs: Run[] = [];
  private readonly lengths = doubleColumn();

  constructor(readonly file: BlockFile) {}

  /** How many values of a tally are on disk. */
  lengthOf(tally: number): number {
    return this.lengths.reserve(tally + 1)[tally];
  }

  /** Writes a run, of what `visit` shows of each tally below a number. */
  addRun(tallyCount: number, visit: (tally: number, visitor: ValueVisitor) => void): void {
    const run: Run = { blocks: [] };
    const block = new Block();
    const lengths = this.lengths.reserve(tallyCount);
    const flush = (): void => {
      const { data, length } = block.tallies;
      if (length === 0) return;
      run.blocks.push({ extent: this.file.write(block), first: data[0], last: data[length - 1] });
      block.clear();
    };
    for (let tally = 0; tally < tallyCount; tally++) {
      visit(tally, (values, index, count) => {
        const at = block.tallies.length;
        block.tallies.reserve(at + 1)[at] = tally;
        block.values.copy(at, values, index);
        if (count > 1) block.repeats.reserve(at + 1)[at] = count - 1;
        lengths[tally]++;
        if (at + 1 === BLOCK_LENGTH) flush();
      });
    }
    flush();
    this.runs.push(run);
  }

  /** Visits the values of a tally in the order in which they were written. */
  visit(tally: number, visitor: ValueVisitor): void {
    for (const run of this.runs) {
      const { blocks } = run;
      let index = countWhile(blocks.length, (at) => blocks[at].last < tally);
      for (; index < blocks.length && blocks[index].first <= tally; index++) {
        const block = this.blockAt(run, index);
        run.cached = blocks[index].last > tally ? { index, block } : undefined;
        const { data, length } = block.tallies;
        const repeats = block.repeats.reserve(length);
        let at = countWhile(length, (other) => data[other] < tally);
        for (; at < length && data[at] === tally; at++) visitor(block.values, at, repeats[at] + 1);
      }
    }
  }

  private blockAt(run: Run, index: number): Block {
    if (run.cached?.index === index) return run.cached.block;
    return this.file.read(run.blocks[index].extent, new Block());
  }
}
