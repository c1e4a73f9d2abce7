// The numbers inside timestamps, to and from text.
import { HOUR, MINUTE } from "./instant.js";

const NANO_DIGITS = 9;

const TWO_DIGITS = Array.from({ length: 100 }, (_, number) => padded(number, 2));

/** For a number from 0 to 99. */
export function twoDigits(number: number): string {
  return TWO_DIGITS[number];
}

/** With zeros in front, after any minus sign. */
export function padded(number: number, width: number): string {
  return number < 0 ? `-${padded(-number, width)}` : `${number}`.padStart(width, "0");
}

/** The point and the first decimals of a second, cut off and not rounded; nothing for none. */
export function fractionText(nanos: number, decimals: number): string {
  return decimals > 0 ? `.${padded(nanos, NANO_DIGITS).slice(0, decimals)}` : "";
}

/** The nanoseconds for the digits after a decimal point. */
export function nanosOf(decimals: string): number {
  return Number(decimals.slice(0, NANO_DIGITS).padEnd(NANO_DIGITS, "0"));
}

/** An offset from UTC as `+0530`. */
export function offsetText(offset: number): string {
  const minutes = Math.floor(Math.abs(offset) / MINUTE);
  return (offset < 0 ? "-" : "+") + twoDigits(Math.floor(minutes / 60)) + twoDigits(minutes % 60);
}

/** The seconds east of UTC for `Z`, `+05`, `+0530`, `+05:30` or `-03:06:28`. */
export function offsetOf(text: string): number {
  if (text.length <= 1) return 0;
  const digits = text.replaceAll(":", "");
  const partAt = (at: number): number => Number(digits.slice(at, at + 2));
  const seconds = partAt(1) * HOUR + partAt(3) * MINUTE + partAt(5);
  return text.startsWith("-") ? -seconds : seconds;
}
