// Lengths of time as `1d02h03m04s` and as `26:03:04`.
import { padded, twoDigits } from "./digits.js";
import { DAY, HOUR, MINUTE } from "./instant.js";

/** A length of time in the parts that are written. */
export interface Duration {
  readonly sign: "" | "-";
  readonly seconds: bigint;
  /** The point and the decimals, or nothing. */
  readonly fraction: string;
}

const MICROS_PER_SECOND = 1_000_000;

export function wholeDuration(seconds: bigint): Duration {
  return { sign: seconds < 0 ? "-" : "", seconds: seconds < 0 ? -seconds : seconds, fraction: "" };
}

/** Rounds to microseconds before the split, so that the seconds never show as 60. */
export function fractionalDuration(seconds: number): Duration {
  const length = Math.abs(seconds);
  const micros = Math.round((length % 1) * MICROS_PER_SECOND);
  return {
    sign: seconds < 0 ? "-" : "",
    seconds: BigInt(Math.floor(length) + Math.floor(micros / MICROS_PER_SECOND)),
    fraction: `.${padded(micros % MICROS_PER_SECOND, 6)}`,
  };
}

export function hmsText({ sign, seconds, fraction }: Duration): string {
  const hours = (seconds / BigInt(HOUR)).toString().padStart(2, "0");
  const rest = Number(seconds % BigInt(HOUR));
  return `${sign}${hours}:${twoDigits(Math.floor(rest / MINUTE))}:${twoDigits(rest % MINUTE)}${fraction}`;
}

/** Writes a duration as `1d02h03m04s`, leaving out leading units that are zero. */
export function dhmsText({ sign, seconds, fraction }: Duration): string {
  const rest = Number(seconds % BigInt(DAY));
  let text = seconds >= DAY ? `${(seconds / BigInt(DAY)).toString()}d` : "";
  const digitsOf = (count: number): string => (text === "" ? `${count}` : twoDigits(count));
  if (seconds >= HOUR) text += `${digitsOf(Math.floor(rest / HOUR))}h`;
  if (seconds >= MINUTE) text += `${digitsOf(Math.floor(rest / MINUTE) % 60)}m`;
  return `${sign}${text}${digitsOf(rest % MINUTE)}${fraction}s`;
}

/** Numerals, each with the seconds that it counts; those of a negative duration are negative. */
export type Terms = (readonly [numeral: string, unit: number])[];

const UNITS: Readonly<Record<string, number>> = { d: DAY, h: HOUR, m: MINUTE, s: 1 };
const DHMS = /^-?(?:(?:\d+(?:\.\d*)?|\.\d+)[dhms])+$/;
const HMS = /^-?(\d+):(\d+):(\d+(?:\.\d*)?)$/;

export function parseDhms(text: string): Terms | undefined {
  if (!DHMS.test(text)) return undefined;
  const sign = text.startsWith("-") ? -1 : 1;
  return text
    .match(/[\d.]+[dhms]/g)
    ?.map((term) => [term.slice(0, -1), sign * UNITS[term.slice(-1)]]);
}

export function parseHms(text: string): Terms | undefined {
  const parts = HMS.exec(text);
  const sign = text.startsWith("-") ? -1 : 1;
  if (!parts) return undefined;
  return [HOUR, MINUTE, 1].map((unit, index) => [parts[index + 1], sign * unit]);
}

/** The sum in seconds, or nothing if a term has a fraction. */
export function wholeSum(terms: Terms): bigint | undefined {
  if (terms.some(([numeral]) => numeral.includes("."))) return undefined;
  return terms.reduce((sum, [numeral, unit]) => sum + BigInt(numeral) * BigInt(unit), 0n);
}

/** It is summed in exact decimals, since adding floats would make 60 + 1.029 into 61.028999999999996. */
export function fractionalSum(terms: Terms): number {
  const parts = terms.map(([numeral, unit]) => {
    const [whole, fraction = ""] = numeral.split(".");
    return { whole, fraction, unit };
  });
  const decimals = parts.reduce((most, { fraction }) => Math.max(most, fraction.length), 0);
  const sum = parts.reduce(
    (sofar, { whole, fraction, unit }) =>
      sofar + BigInt(whole + fraction.padEnd(decimals, "0")) * BigInt(unit),
    0n,
  );
  return Number(`${sum.toString()}e-${decimals}`);
}
