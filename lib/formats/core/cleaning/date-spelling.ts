// Dates as people and spreadsheets write them, turned into ISO 8601 text.
import { daysInMonth, MONTH_NAMES } from "../../../time/calendar.js";
import { twoDigits } from "../../../time/digits.js";
import { toAsciiForms } from "./number-spelling.js";

export const DATE_ORDERS = ["dmy", "mdy", "ymd"] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

/** Longer text is no date, and is not worth matching. */
const LONGEST = 96;

/** As in POSIX, the years 69 to 99 are of the last century. */
const FIRST_SHORT_YEAR = 69;

const WEEKDAY = /^(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)[a-z]*\.?,? +/i;
const TIME =
  /(?:T|,? +(?:at )?|(?<=\/\d{4}):)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(?:([ap])\.?m\.?)? ?(Z|UTC|GMT)?(?:([-+]\d\d):?(\d\d)?)?$/i;

/** Spellings that programs write, each with the usual spelling that says the same. */
const RESPELLINGS: readonly [form: RegExp, usual: string][] = [
  // C, `date` and Java put the year last: `Mar  2 14:05:00 UTC 2026`.
  [/^([a-z]{3}) +(\d\d?) (\d\d:[\d:.]+(?: [AP]M)?(?: \S+)?) (\d{4})$/i, "$1 $2 $4 $3"],
  // Go and JavaScript name the zone after its offset: `+0100 CET`, `GMT+0100 (...)`.
  [/(:[\d.]+ (?:GMT)?[-+]\d{4}) (?:[A-Z]{3,5}|\(.+\))$/, "$1"],
  // ISO 8601 without its separators: `20260302T140500Z`.
  [/^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)/, "$1-$2-$3T$4:$5:$6"],
];

const YEAR_FIRST = /^(\d{4})(?:[-/]|[.年년] ?)(\d\d?)(?:[-/]|[.月월] ?)(\d\d?)[.日일]?$/;
const THREE_NUMBERS = /^(\d\d?)([-/]|\. ?)(\d\d?)\2(\d{4}|\d\d)$/;

const DAY = String.raw`(?<day>\d\d?)(?:st|nd|rd|th|er|\.)?`;
const MONTH = String.raw`(?<month>\p{L}{3,})\.?`;
const WITH_MONTH_NAME = [
  String.raw`^${DAY}(?: of | de |[-/ ])?${MONTH}(?: de |, |[-/ ])?(?<year>\d{4}|\d\d)$`,
  String.raw`^${MONTH}[-/ ]${DAY}(?:, ?|[-/ ])(?<year>\d{4}|\d\d)$`,
  String.raw`^(?<year>\d{4})[-/ ]${MONTH}[-/ ]${DAY}$`,
].map((source) => new RegExp(source, "iu"));

/** Spreadsheets count days from the end of 1899. These are the counts for 1954 to 2091. */
const SERIAL = /^[2-6]\d{4}(?:[.,]\d+)?$/;
const SERIAL_OF_EPOCH = 25_569;
const SECONDS_PER_DAY = 86_400;
const COMPACT = /^((?:19|20)\d\d)(\d\d)(\d\d)$/;

/**
 * The ISO texts that a date may stand for: none if it is no date, and two if it could be day first
 * or month first and no order is given. A date with points, as in `02.03.2026`, is day first.
 */
export function readDate(text: string, order?: DateOrder): string[] {
  if (text.length > LONGEST) return [];
  let narrow = toAsciiForms(text).replace(WEEKDAY, "");
  for (const [form, usual] of RESPELLINGS) narrow = narrow.replace(form, usual);
  const timeMatch = TIME.exec(narrow);
  const time = timeMatch ? isoTime(timeMatch) : "";
  if (time === undefined) return [];
  return readDay(narrow.slice(0, timeMatch?.index), order).map((day) => day + time);
}

/** For a number that is known to be a date: `20260302`, or a spreadsheet's `46083`. */
export function readDateNumber(text: string): string | undefined {
  const compact = COMPACT.exec(text);
  if (compact) return isoDay(compact[1], compact[2], compact[3]).at(0);
  if (!isDateSerial(text)) return undefined;
  const days = Number(text.replace(",", ".")) - SERIAL_OF_EPOCH;
  const iso = new Date(Math.round(days * SECONDS_PER_DAY) * 1000).toISOString();
  return iso.replace(Number.isInteger(days) ? /T.*/ : ".000Z", "");
}

export function isDateSerial(text: string): boolean {
  return SERIAL.test(text);
}

function readDay(text: string, order: DateOrder | undefined): string[] {
  const yearFirst = YEAR_FIRST.exec(text);
  if (yearFirst) return isoDay(yearFirst[1], yearFirst[2], yearFirst[3]);

  const numbers = THREE_NUMBERS.exec(text);
  if (numbers) {
    const [, first, mark, second, third] = numbers;
    if (order === "ymd") return isoDay(first, second, third);
    const dayFirst = order === "mdy" ? [] : isoDay(third, second, first);
    if (order === "dmy" || (dayFirst.length > 0 && mark.startsWith("."))) return dayFirst;
    return [...new Set([...dayFirst, ...isoDay(third, first, second)])];
  }

  for (const form of WITH_MONTH_NAME) {
    const named = form.exec(text)?.groups;
    if (named) return isoDay(named.year, String(monthNamed(named.month)), named.day);
  }
  return [];
}

/** One text, or none if the calendar has no such day. */
function isoDay(yearText: string, monthText: string, dayText: string): string[] {
  const [given, month, day] = [yearText, monthText, dayText].map(Number);
  const year = yearText.length > 2 ? given : given + (given < FIRST_SHORT_YEAR ? 2000 : 1900);
  if (month < 1 || month > 12 || day < 1 || day > daysInMonth(year, month)) return [];
  return [`${String(year).padStart(4, "0")}-${twoDigits(month)}-${twoDigits(day)}`];
}

function isoTime(match: readonly (string | undefined)[]): string | undefined {
  const [, hours, minutes = "", seconds = "00", fraction, half, utc, offset, offsetMinutes] = match;
  let hour = Number(hours);
  if (hour > (half ? 12 : 23) || Number(minutes) > 59 || Number(seconds) > 60) return undefined;
  if (half) hour = (hour % 12) + (half.toLowerCase() === "p" ? 12 : 0);
  const utcMark = utc ? "Z" : "";
  const zone = offset ? `${offset}:${offsetMinutes ?? "00"}` : utcMark;
  return `T${twoDigits(hour)}:${minutes}:${seconds}${fraction ? `.${fraction}` : ""}${zone}`;
}

/**
 * The languages whose month names are read besides English. No abbreviation in one of them means
 * another month in another.
 */
const LANGUAGES = ["de", "fr", "es", "it", "pt", "nl", "sv", "da"];

const ENGLISH_MONTHS = MONTH_NAMES.map((name) => [name.toLowerCase()]);
let foreignMonths: string[][] | undefined;

/** The number of the month whose name starts so, or 0. */
function monthNamed(word: string): number {
  const start = word.toLowerCase();
  const find = (months: readonly string[][]): number => {
    const fits = months.map((names) => names.some((name) => name.startsWith(start)));
    return fits.indexOf(true) === fits.lastIndexOf(true) ? fits.indexOf(true) + 1 : 0;
  };
  return find(ENGLISH_MONTHS) || find((foreignMonths ??= listForeignMonths()));
}

function listForeignMonths(): string[][] {
  const formats = LANGUAGES.flatMap((language) =>
    (["long", "short"] as const).map(
      (month) => new Intl.DateTimeFormat(language, { month, timeZone: "UTC" }),
    ),
  );
  const months = MONTH_NAMES.map((_, index) =>
    formats.map((format) => format.format(Date.UTC(2000, index)).toLowerCase()),
  );
  // German Excel has its own short name for March.
  months[2].push("mrz");
  return months;
}
