// Puts lists, maps and structs together from the levels and values of their leaves.
import type { Value, ValueMap } from "../../values/value.js";
import { mapOfEntries } from "../columnar/map-entries.js";
import { ValueBudget } from "../columnar/value-budget.js";
import { checkUnpackedSize, verify } from "../core/binary/damage.js";
import { type ColumnChunk, DECODED_VALUE_SIZE, type Page } from "./pages.js";
import { type Leaf, leavesOf, type ListNode, type SchemaNode } from "./schema.js";

/** Takes the next value of a node from the cursors of its leaves. */
type Assembly = () => Value;

export class NestedColumn {
  private readonly cursors: Map<number, LeafCursor>;
  private readonly budget: ValueBudget;
  private readonly assemble: Assembly;
  private lastRow = -1;
  private lastValue: Value;

  constructor(node: SchemaNode, chunks: readonly ColumnChunk[], rowCount: number) {
    this.cursors = new Map(
      chunks.map((chunk) => [chunk.leaf.index, new LeafCursor(chunk, rowCount)]),
    );
    this.budget = new ValueBudget(chunks[0].maxRecordBytes);
    this.assemble = this.assemblyOf(node);
  }

  valueAt(row: number): Value {
    if (row !== this.lastRow) {
      for (const cursor of this.cursors.values()) cursor.moveTo(row);
      this.budget.reset();
      this.lastValue = this.assemble();
      this.lastRow = row;
    }
    return this.lastValue;
  }

  private assemblyOf(node: SchemaNode): Assembly {
    const cursors = leavesOf(node).flatMap((leaf) => this.cursors.get(leaf.index) ?? []);
    const assemblePresent = this.assemblyOfPresent(node, cursors);
    return () => {
      if (cursors[0].definition >= node.definition) return this.budget.spend(assemblePresent());
      for (const cursor of cursors) cursor.skip();
      return this.budget.spend(null);
    };
  }

  private assemblyOfPresent(node: SchemaNode, cursors: readonly LeafCursor[]): Assembly {
    if (node.form === "leaf") return () => cursors[0].take();
    if (node.form !== "struct") {
      const assembleItems = this.assemblyOfItems(node, cursors);
      return node.form === "list" ? assembleItems : () => mapOfEntries(assembleItems());
    }
    const fields = node.fields.map(({ name, node }) => ({ name, assemble: this.assemblyOf(node) }));
    return () => {
      const struct: ValueMap = new Map();
      for (const { name, assemble } of fields) struct.set(name, assemble());
      return struct;
    };
  }

  private assemblyOfItems(node: ListNode, cursors: readonly LeafCursor[]): () => Value[] {
    const assembleItem = this.assemblyOf(node.item);
    const [first] = cursors;
    return () => {
      if (first.definition === node.definition) {
        for (const cursor of cursors) cursor.skip();
        return [];
      }
      const items = [assembleItem()];
      while (first.repetition > node.repetition) items.push(assembleItem());
      return items;
    };
  }
}

/** Walks the entries of one leaf across its pages, within one row at a time. */
class LeafCursor {
  private readonly leaf: Leaf;
  private readonly repetitions: Uint8Array;
  private readonly definitions: Uint8Array;
  /** For each row and one more, its first entry, and the number of values before that. */
  private readonly firstEntries: Uint32Array;
  private readonly firstValues: Uint32Array;
  private readonly pages: Page[] = [];
  private page = 0;
  private pageStart = 0;
  private entry = 0;
  private rowEnd = 0;
  private value = 0;

  constructor(chunk: ColumnChunk, rowCount: number) {
    const { valueCount, length } = chunk.place;
    checkUnpackedSize(DECODED_VALUE_SIZE * valueCount, length, 4 * chunk.maxRecordBytes);
    this.leaf = chunk.leaf;
    this.repetitions = new Uint8Array(valueCount);
    this.definitions = new Uint8Array(valueCount);
    this.firstEntries = new Uint32Array(rowCount + 1);
    this.firstValues = new Uint32Array(rowCount + 1);
    let at = 0;
    for (const stored of chunk.pages) {
      const page = chunk.decode(stored);
      const end = at + stored.count;
      this.repetitions.fill(this.leaf.repetition, at, end).set(page.repetitions ?? [], at);
      this.definitions.fill(this.leaf.definition, at, end).set(page.definitions ?? [], at);
      this.pages.push({ ...page, repetitions: undefined, definitions: undefined });
      at = end;
    }
    this.findRows(rowCount);
  }

  get definition(): number {
    verify(this.entry < this.rowEnd, "its leaves disagree on the items of a list");
    return this.definitions[this.entry];
  }

  /** It is 0 at the end of a row. */
  get repetition(): number {
    return this.entry < this.rowEnd ? this.repetitions[this.entry] : 0;
  }

  moveTo(row: number): void {
    this.entry = this.firstEntries[row];
    this.rowEnd = this.firstEntries[row + 1];
    this.value = this.firstValues[row];
  }

  /** Passes over the entry of a null or of an empty list. */
  skip(): void {
    verify(this.definition < this.leaf.definition, "its leaves disagree on what is null");
    this.entry++;
  }

  take(): Value {
    const { pages, value } = this;
    while (value < this.pageStart) this.pageStart -= pages[--this.page].presentCount;
    while (value >= this.pageStart + pages[this.page].presentCount) {
      this.pageStart += pages[this.page++].presentCount;
    }
    this.entry++;
    this.value++;
    return pages[this.page].values(value - this.pageStart);
  }

  private findRows(rowCount: number): void {
    const { repetitions, definitions, leaf } = this;
    let row = 0;
    let values = 0;
    for (let entry = 0; entry <= repetitions.length; entry++) {
      const isEnd = entry === repetitions.length;
      if (isEnd || repetitions[entry] === 0) {
        this.firstEntries[row] = entry;
        this.firstValues[row++] = values;
      }
      if (!isEnd && definitions[entry] === leaf.definition) values++;
    }
    verify(
      row === rowCount + 1 && repetitions[0] === 0,
      "it has another number of rows than its group",
    );
  }
}
