// Numbers as people and spreadsheets write them: `$1,200.50`, `(200)`, `1 000`, `12,5 %`.

export type DecimalMark = "." | ",";

export interface SpelledNumber {
  /** The number as a program would write it, such as `-1200.50`. */
  readonly plain: string;
  /** The currency or the unit that stood beside it, or "". */
  readonly unit: string;
}

/** Longer text is no number, and is not worth matching. */
const LONGEST = 64;

const CURRENCY_CODES =
  "USD|EUR|GBP|CHF|JPY|CNY|RMB|CAD|AUD|NZD|INR|SEK|NOK|DKK|PLN|CZK|HUF|BRL|MXN|ZAR|KRW|HKD|SGD|RUB";
const CURRENCY_WORDS = String.raw`kr\.?|Fr\.|Rs\.?|zł|Kč|Ft|lei|руб\.?|円|元|원`;
const CURRENCY = String.raw`[A-Z]{0,3}\p{Sc}|(?:${CURRENCY_CODES})\b|${CURRENCY_WORDS}`;
const IS_CURRENCY = new RegExp(`^(?:${CURRENCY})$`, "u");

const PARTS = new RegExp(
  String.raw`^(?<before>[-+( ]*)(?<currency>${CURRENCY})?(?<between>[-+( ]*)` +
    String.raw`(?<digits>[.,]?\d(?:[\d.,' ]*\d)?(?:[eE][-+]?\d+)?)` +
    String.raw`(?<after>[-) ]*)(?<unit>[\p{L}\p{Sc}%°][\p{L}\p{Sc}./²³]*)?(?<last>[-) ]*)$`,
  "u",
);

/** The accounting formats of spreadsheets show zero as a dash beside the currency. */
const ACCOUNTING_ZERO = new RegExp(`^(?:(${CURRENCY}) *-|- *(${CURRENCY}))$`, "u");

/** The signs on both sides of the digits, with `n` for the digits, and what they come to. */
const SIGNS = new Map([
  ["n", ""],
  ["+n", ""],
  ["-n", "-"],
  ["n-", "-"],
  ["(n)", "-"],
]);

/** Digits are grouped in threes, or in India in twos before the last three. */
const DIGITS: Record<DecimalMark, RegExp> = {
  ".": /^(\d*|[1-9]\d{0,2}([,' ])\d{3}(?:\2\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d+))?([eE].*)?$/,
  ",": /^(\d*|[1-9]\d{0,2}([.' ])\d{3}(?:\2\d{3})*)(?:,(\d+))?([eE].*)?$/,
};

const FULL_WIDTH_OFFSET = 0xfee0;

/** Text with ASCII in place of full-width forms, typographic dashes and unusual spaces. */
export function toAsciiForms(text: string): string {
  if (/^[ -~]*$/.test(text)) return text.trim();
  return text
    .replace(/[\uff01-\uff5e]/g, (wide) =>
      String.fromCharCode(wide.charCodeAt(0) - FULL_WIDTH_OFFSET),
    )
    .replace(/[\u2212\u2013]/g, "-")
    .replaceAll("\u2019", "'")
    .replace(/\s/g, " ")
    .trim();
}

/**
 * Reads a number in the field of this name. It may have a currency or a percent sign. Any other
 * unit must be one that the name states, as `weight (kg)` does, since `5k` and `12B` are not 5 and 12.
 */
export function readNumber(text: string, mark: DecimalMark, field = ""): SpelledNumber | undefined {
  if (text.length > LONGEST) return undefined;
  const narrow = toAsciiForms(text);
  const parts: Partial<Record<string, string>> | undefined = PARTS.exec(narrow)?.groups;
  if (!parts) {
    const zero = ACCOUNTING_ZERO.exec(narrow);
    return zero ? { plain: "0", unit: zero.at(1) ?? zero[2] } : undefined;
  }
  const { before, currency, between, digits = "", after, unit, last } = parts;
  if (unit !== undefined && (currency !== undefined || !isUnitOf(unit, field))) return undefined;
  const sign = SIGNS.get([before, between, "n", after, last].join("").replaceAll(" ", ""));
  const match: (string | undefined)[] | null = DIGITS[mark].exec(digits);
  if (sign === undefined || !match) return undefined;
  const [, grouped = "", , fraction, exponent = ""] = match;
  const whole = grouped.replace(/\D/g, "").replace(/^0+/, "") || "0";
  const plain = sign + whole + (fraction === undefined ? "" : `.${fraction}`) + exponent;
  return { plain, unit: currency ?? unit ?? "" };
}

export function isCurrency(unit: string): boolean {
  return IS_CURRENCY.test(unit);
}

function isUnitOf(unit: string, field: string): boolean {
  if (unit === "%" || isCurrency(unit)) return true;
  const [, ...laterWords] = field.toLowerCase().split(/[\s_()[\],]+/);
  const lower = unit.toLowerCase();
  return laterWords.includes(lower) || (unit.length > 1 && field.toLowerCase() === lower);
}
