// Excel's dates and times, which are counts of days with a fraction, to and from ISO text.
import type { DataType } from "../../records/data-type.js";
import { DAY } from "../../time/instant.js";
import {
  clockText,
  dayText,
  instantAfter,
  localText,
  timeCountOf,
  timestampCountOf,
} from "../columnar/times.js";

export type DateStyle = "date" | "datetime" | "time" | "elapsed";

export interface DateCell {
  readonly text: string;
  readonly type: DataType | undefined;
}

const DATE: DataType = { kind: "date" };
const TIME: DataType = { kind: "time", unit: 3 };
const DATETIME: DataType = { kind: "timestamp", unit: 3 };

const MILLIS_PER_DAY = 1000 * DAY;

/** The serial numbers of 1970-01-01 in Excel's two systems. */
const EPOCH_FROM_1900 = 25_569;
const EPOCH_FROM_1904 = 24_107;

/** Excel counts a February 29 in 1900, so the days before it lie one later than they seem. */
const FALSE_LEAP_DAY = 60;

/** From the year 1 to the end of 9999. Outside of that, Excel shows no date. */
const LEAST_DAY = -719_162;
const LAST_DAY = 2_932_896;

/** It is rounded to milliseconds, which is the finest that Excel shows. */
export function dateCellOf(
  serial: number,
  style: DateStyle,
  is1904: boolean,
): DateCell | undefined {
  const millis = Math.round(serial * MILLIS_PER_DAY);
  if (!Number.isSafeInteger(millis)) return undefined;
  if (style === "elapsed") {
    const { day, second, nanos } = instantAfter(Math.abs(millis), 3);
    return {
      text: (millis < 0 ? "-" : "") + clockText(day * DAY + second, nanos),
      type: undefined,
    };
  }
  const { day: days, second, nanos } = instantAfter(millis, 3);
  // From 1900, the day 0 is no date at all.
  if (days === 0 && (style === "time" || !is1904)) {
    return { text: clockText(second, nanos), type: TIME };
  }
  const isEarly = !is1904 && days > 0 && days < FALSE_LEAP_DAY;
  const day = days - (is1904 ? EPOCH_FROM_1904 : EPOCH_FROM_1900) + (isEarly ? 1 : 0);
  if (day < LEAST_DAY || day > LAST_DAY) return undefined;
  if (style === "date" && second === 0 && nanos === 0) return { text: dayText(day), type: DATE };
  return { text: localText({ day, second, nanos }), type: DATETIME };
}

/** The cell for text whose column was declared as a date or a time, if it reads back the same. */
export function serialOf(
  text: string,
  { kind }: DataType,
): { serial: number; style: Exclude<DateStyle, "elapsed"> } | undefined {
  if (kind !== "date" && kind !== "time" && kind !== "timestamp") return undefined;
  const millis = kind === "time" ? timeCountOf(text, 3) : timestampCountOf(text, 3, false);
  if (millis === undefined) return undefined;
  const style = kind === "time" ? kind : text.includes("T") ? "datetime" : "date";
  const serial = Number(millis) / MILLIS_PER_DAY + (kind === "time" ? 0 : EPOCH_FROM_1900);
  // Programs disagree on the dates before March 1900.
  if (kind !== "time" && serial < FALSE_LEAP_DAY + 1) return undefined;
  return dateCellOf(serial, style, false)?.text === text ? { serial, style } : undefined;
}
