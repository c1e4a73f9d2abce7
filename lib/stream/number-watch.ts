import { excerpt, MillraceWarning } from "../errors/millrace-error.js";
import { type Origin, placeOf } from "../records/origin.js";
import { infer } from "../values/inference.js";
import { isNumeric } from "../values/numbers.js";
import type { Host } from "./step.js";

/** Digits with grouping, a decimal comma, a currency or a percent sign, or spaces around them. */
const DRESSED_NUMBER =
  /^\s*[-+\u2212(]?\p{Sc}?\s?[-+\u2212]?\d[\d.,'\u2019\s]{0,40}(?:\p{Sc}|%)?\)?\s*$/u;
const DECIMAL_COMMA = /^[-+]?\d+,\d+$/;
const LEADING_ZERO = /^[-+]?0\d+$/;

/** Names can be data, so only this many fields are warned of. */
const MAX_WARNINGS = 20;

/** Warns, once for each field, of text that people would take for a number and Miller does not. */
export class NumberWatch {
  private readonly warned = new Set<string>();

  constructor(
    private readonly verbName: string,
    private readonly host: Host,
  ) {}

  see(field: string, text: string, origin: Origin): void {
    const { warned } = this;
    if (warned.has(field) || warned.size >= MAX_WARNINGS || !DRESSED_NUMBER.test(text)) return;
    // Whoever turned inference off knows that digits are text.
    if (!this.host.settings.infer) return;
    warned.add(field);
    const reason = `${this.verbName}: the field "${field}" holds ${excerpt(text)}, which is text and not a number`;
    const details = { ...placeOf(origin), field, text, hint: hintFor(text) };
    this.host.warn(new MillraceWarning("BAD_VALUE", reason, details));
  }
}

function hintFor(text: string): string {
  if (isNumeric(infer(text))) {
    return "It is a string; convert it with int, float or --types (types).";
  }
  if (DECIMAL_COMMA.test(text)) {
    return "If the comma is a decimal mark, use --decimal-comma (decimalComma).";
  }
  if (LEADING_ZERO.test(text)) {
    return "Digits with a leading zero are text; --types (types) makes a column int.";
  }
  return "Remove what is not part of the number first, as with gsub.";
}
