// The values of Arrow's arrays, in each of their layouts.
import type { ScalarType } from "../../records/data-type.js";
import type { Value, ValueMap } from "../../values/value.js";
import { mapOfEntries } from "../columnar/map-entries.js";
import {
  bitsOf,
  type ByteRuns,
  fixedRunsOf,
  floatsOf,
  integersOf,
  lastAtMost,
  type Numbers,
  type Storage,
  wideIntegersOf,
} from "../columnar/storage.js";
import { remembering, type Values, valuesOf } from "../columnar/stored-values.js";
import { dayText, instantAfter, localText } from "../columnar/times.js";
import { ValueBudget } from "../columnar/value-budget.js";
import { isWithin, unsupported, verify } from "../core/binary/damage.js";
import type { ArrayData, LazyBuffer } from "./batches.js";
import type { DictionaryLayout, Layout } from "./schema.js";

const VIEW_SIZE = 16;
const LONGEST_INLINE = 12;

const OUT_OF_RANGE = "an offset lies outside what it points into";

export class ArrayDecoder {
  private readonly budget: ValueBudget;
  /** A dictionary serves many batches, and is decoded once for them all. */
  private readonly dictionaryValues = new WeakMap<ArrayData, Values>();

  constructor(
    private readonly isBigEndian: boolean,
    maxRecordBytes: number,
  ) {
    this.budget = new ValueBudget(maxRecordBytes);
  }

  column(data: ArrayData): Values {
    const values = this.values(data);
    if (data.children.length === 0 && !data.dictionary) return values;
    return (index) => {
      this.budget.reset();
      return values(index);
    };
  }

  private values(data: ArrayData): Values {
    if (data.length === 0) return () => null;
    const present = this.presentValues(data);
    if (!data.validity) return present;
    const isValid = bitsOf(data.validity(), data.length);
    return (index) => (isValid(index) ? present(index) : null);
  }

  /** The values of an array that another one points into, by indexes that may be damaged. */
  private childValues(data: ArrayData): Values {
    const values = this.values(data);
    return (index) => {
      verify(index >= 0 && index < data.length, OUT_OF_RANGE);
      return this.budget.spend(values(index));
    };
  }

  private presentValues(data: ArrayData): Values {
    const { layout, type } = data.field;
    switch (layout.form) {
      case "null":
        return () => null;
      case "milliDates":
        return milliDates(this.integers(data.buffers[0], data.length, 64));
      case "views":
        return this.views(data);
      case "dictionary":
        return this.lookUps(data, layout);
      case "list":
      case "listViews":
      case "fixedList":
        return this.lists(data, layout);
      case "map": {
        const entries = this.lists(data, layout);
        return (index) => mapOfEntries(entries(index));
      }
      case "struct":
        return this.structs(data);
      case "union":
        return this.unions(data, layout.typeIds, layout.isDense);
      case "runs":
        return this.runs(data);
      default:
        return valuesOf(type as ScalarType, this.storage(data, layout));
    }
  }

  private storage({ field, length, buffers }: ArrayData, layout: Layout): Storage {
    const [first, second] = buffers;
    switch (layout.form) {
      case "integers":
        return this.integers(first, length, layout.bits, layout.isSigned);
      case "floats":
        return floatsOf(this.littleEndian(first(), layout.bits), length, layout.bits);
      case "decimals": {
        const runs = fixedRunsOf(first(), length, layout.bits / 8);
        return wideIntegersOf(runs, this.isBigEndian ? "big" : "little");
      }
      case "fixedBytes": {
        const { type } = field;
        if (type.kind === "interval" && type.layout === "monthDayNano") this.refuseBigEndian();
        const bytes = type.kind === "interval" ? this.littleEndian(first(), 32) : first();
        return fixedRunsOf(bytes, length, layout.size);
      }
      case "bytes":
        return offsetRuns(this.integers(first, length + 1, layout.bits), second());
      default:
        return bitsOf(first(), length);
    }
  }

  /** Each view holds a short value itself, or says where in which buffer a long one is. */
  private views({ field, length, buffers }: ArrayData): Values {
    this.refuseBigEndian();
    const all = buffers.map((buffer) => buffer());
    const { bytes: views } = fixedRunsOf(all[0], length, VIEW_SIZE);
    const sizeOf = (index: number): number => views.readUInt32LE(index * VIEW_SIZE);
    const valuesByBuffer = all.map((bytes, number) => {
      const startOf = (index: number): number =>
        number === 0 ? index * VIEW_SIZE + 4 : views.readUInt32LE(index * VIEW_SIZE + 12);
      const endOf = (index: number): number => {
        verify(isWithin(startOf(index), sizeOf(index), bytes.length), OUT_OF_RANGE);
        return startOf(index) + sizeOf(index);
      };
      return valuesOf(field.type as ScalarType, { bytes, startOf, endOf });
    });
    return (index) => {
      const isInline = sizeOf(index) <= LONGEST_INLINE;
      const number = isInline ? 0 : views.readUInt32LE(index * VIEW_SIZE + 8) + 1;
      verify(number < all.length, OUT_OF_RANGE);
      return valuesByBuffer[number](index);
    };
  }

  private lookUps({ buffers, length, dictionary }: ArrayData, layout: DictionaryLayout): Values {
    const indexes = this.integers(buffers[0], length, layout.bits, layout.isSigned);
    return (index) => {
      const entry = Number(indexes(index));
      verify(dictionary !== undefined, "its dictionary is missing");
      verify(entry >= 0 && entry < dictionary.length, "a value is not in its dictionary");
      const { segments } = dictionary;
      const { start, data } =
        segments[lastAtMost(entry, segments.length, (at) => segments[at].start)];
      return this.valuesOfDictionary(data)(entry - start);
    };
  }

  private valuesOfDictionary(data: ArrayData): Values {
    let values = this.dictionaryValues.get(data);
    if (!values) {
      values = this.values(data);
      // Other values are objects, which rows must not share.
      if (data.field.type.kind === "string") values = remembering(values, data.length);
      this.dictionaryValues.set(data, values);
    }
    return values;
  }

  private lists(data: ArrayData, layout: Layout): (index: number) => Value[] {
    const items = this.childValues(data.children[0]);
    const boundsOf = this.listBounds(data, layout);
    return (index) => {
      const [start, end] = boundsOf(index);
      verify(start <= end, OUT_OF_RANGE);
      const list: Value[] = [];
      for (let at = start; at < end; at++) list.push(items(at));
      return list;
    };
  }

  private listBounds({ buffers, length }: ArrayData, layout: Layout): (index: number) => number[] {
    if ("size" in layout) return (index) => [index * layout.size, (index + 1) * layout.size];
    const bits = "bits" in layout ? layout.bits : 32;
    if (layout.form !== "listViews") {
      const offsets = this.integers(buffers[0], length + 1, bits);
      return (index) => [Number(offsets(index)), Number(offsets(index + 1))];
    }
    const [starts, sizes] = buffers.map((buffer) => this.integers(buffer, length, bits));
    return (index) => [Number(starts(index)), Number(starts(index)) + Number(sizes(index))];
  }

  private structs({ children }: ArrayData): Values {
    const fields = children.map((child) => [child.field.name, this.childValues(child)] as const);
    return (index) => {
      const struct: ValueMap = new Map();
      for (const [name, values] of fields) struct.set(name, values(index));
      return struct;
    };
  }

  private unions(data: ArrayData, typeIds: readonly number[], isDense: boolean): Values {
    const { buffers, length, children } = data;
    const members = new Map(children.map((child, at) => [typeIds[at], this.childValues(child)]));
    const ids = this.integers(buffers[0], length, 8);
    const offsets = isDense ? this.integers(buffers[1], length, 32) : (index: number) => index;
    return (index) => {
      const member = members.get(Number(ids(index)));
      verify(member !== undefined, "a value has a type that its union lacks");
      return member(Number(offsets(index)));
    };
  }

  private runs({ children }: ArrayData): Values {
    const [ends, values] = [this.values(children[0]), this.childValues(children[1])];
    const startOf = (run: number): number => (run === 0 ? 0 : Number(ends(run - 1)));
    return (index) => values(lastAtMost(index, children[0].length + 1, startOf));
  }

  private integers(buffer: LazyBuffer, count: number, bits: number, isSigned = true): Numbers {
    return integersOf(this.littleEndian(buffer(), bits), count, bits, isSigned);
  }

  private littleEndian(bytes: Buffer, bits: number): Buffer {
    if (!this.isBigEndian || bits === 8) return bytes;
    const copy = Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % (bits / 8))));
    if (bits === 16) return copy.swap16();
    return bits === 32 ? copy.swap32() : copy.swap64();
  }

  private refuseBigEndian(): void {
    if (this.isBigEndian) throw unsupported("views or nanosecond intervals in big-endian order");
  }
}

function offsetRuns(offsets: Numbers, bytes: Buffer): ByteRuns {
  const startOf = (index: number): number => Number(offsets(index));
  const endOf = (index: number): number => {
    const [start, end] = [startOf(index), startOf(index + 1)];
    verify(isWithin(start, end - start, bytes.length), OUT_OF_RANGE);
    return end;
  };
  return { bytes, startOf, endOf };
}

/** They ought to be whole days, but some writers leave a time in them. */
function milliDates(millis: Numbers): Values {
  return (index) => {
    const instant = instantAfter(millis(index), 3);
    return instant.second === 0 && instant.nanos === 0 ? dayText(instant.day) : localText(instant);
  };
}
