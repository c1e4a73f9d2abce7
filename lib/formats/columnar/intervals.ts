// Calendar intervals. Each layout reads as the same map of months, days and nanoseconds.
import type { IntervalLayout } from "../../records/data-type.js";
import { int, isInt, isNumeric, toBigInt } from "../../values/numbers.js";
import type { Value, ValueMap } from "../../values/value.js";

const KEYS = ["months", "days", "nanoseconds"];
const NANOS_PER_MILLI = 1_000_000n;

interface Part {
  readonly key: string;
  readonly bytes: 4 | 8;
  /** What one step of the stored number is worth. */
  readonly step?: bigint;
}

const MONTHS: Part = { key: "months", bytes: 4 };
const DAYS: Part = { key: "days", bytes: 4 };
const MILLIS: Part = { key: "nanoseconds", bytes: 4, step: NANOS_PER_MILLI };

const LAYOUTS: Record<IntervalLayout, readonly Part[]> = {
  month: [MONTHS],
  dayMilli: [DAYS, MILLIS],
  monthDayNano: [MONTHS, DAYS, { key: "nanoseconds", bytes: 8 }],
  monthDayMilli: [MONTHS, DAYS, MILLIS],
};

export function intervalSize(layout: IntervalLayout): number {
  return LAYOUTS[layout].reduce((size, part) => size + part.bytes, 0);
}

export function intervalValue(bytes: Buffer, layout: IntervalLayout): ValueMap {
  const interval: ValueMap = new Map(KEYS.map((key) => [key, 0]));
  let at = 0;
  for (const { key, bytes: size, step = 1n } of LAYOUTS[layout]) {
    const stored = size === 8 ? bytes.readBigInt64LE(at) : BigInt(bytes.readInt32LE(at));
    interval.set(key, int(wrapped(stored, size, layout) * step));
    at += size;
  }
  return interval;
}

/** The bytes of an interval, unless the layout cannot hold it exactly. */
export function intervalBytes(value: Value, layout: IntervalLayout): Buffer | undefined {
  if (!(value instanceof Map) || value.size !== KEYS.length) return undefined;
  const bytes = Buffer.alloc(intervalSize(layout));
  let at = 0;
  for (const key of KEYS) {
    const amount = value.get(key);
    if (!isNumeric(amount) || !isInt(amount)) return undefined;
    const part = LAYOUTS[layout].find((known) => known.key === key);
    const stored = part ? wrapped(toBigInt(amount) / (part.step ?? 1n), part.bytes, layout) : 0n;
    if (stored * (part?.step ?? 1n) !== toBigInt(amount)) return undefined;
    if (part?.bytes === 8) at = bytes.writeBigInt64LE(stored, at);
    else if (part) at = bytes.writeInt32LE(Number(stored) | 0, at);
  }
  return bytes;
}

/** Parquet's parts are unsigned, and Arrow's are signed. */
function wrapped(amount: bigint, bytes: number, layout: IntervalLayout): bigint {
  const bits = 8 * bytes;
  return layout === "monthDayMilli" ? BigInt.asUintN(bits, amount) : BigInt.asIntN(bits, amount);
}
