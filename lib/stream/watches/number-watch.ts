import { excerpt, MillraceWarning } from "../../errors/millrace-error.js";
import { type Origin, placeOf } from "../../records/origin.js";
import { detachText } from "../../values/detach.js";
import { infer } from "../../values/inference.js";
import { isNumeric } from "../../values/numbers.js";
import { isEmpty, type Value } from "../../values/value.js";
import type { PartOffset } from "../splitting.js";
import type { Batch, Host } from "../step.js";

/** Digits with grouping, a decimal comma, a currency or a percent sign, or spaces around them. */
const FORMATTED_NUMBER =
  /^\s*[-+\u2212(]?\p{Sc}?\s?[-+\u2212]?\d[\d.,'\u2019\s]{0,40}(?:\p{Sc}|%)?\)?\s*$/u;
/** A number with a short word, as in `5 kg`, `20.00 CR` or `USD 5`. */
const WITH_UNIT =
  /^[-+]?\d[\d.,]{0,40}\s?\p{L}{1,3}$|^(?:[A-Z]{1,3}\p{Sc}|USD|EUR|GBP|CHF)\s?-?\d[\d.,]{0,40}$/u;
/** The two ways to make a spreadsheet keep digits as text: `'5` and `="5"`. */
const MARKED_AS_TEXT = /^'-?\d[\d.]*$|^="-?\d[\d.]*"$/;
const DECIMAL_COMMA = /^[-+]?\d+,\d+$/;
const LEADING_ZERO = /^[-+]?0\d+$/;

/** Field names may come from the data, without end, so only this many fields are watched. */
const MAX_FIELDS = 1000;

/** Reading a long text or a map is costly, so a field that held one is sampled in few batches. */
const BATCHES_PER_RESAMPLING = 64;

/** Text where a number was needed. */
interface FoundText {
  readonly text: string;
  readonly file?: string;
  readonly line?: number;
}

/** What has been learned of the fields so far. */
export interface NumberWatchState {
  /** The fields that have held a number. */
  readonly numeric: Set<string>;
  /** The first text of each other field. It is warned of if a number turns up there after all. */
  readonly waiting: Map<string, FoundText>;
}

/**
 * Warns of text where a verb needs a number: text that people would take for a number, such as
 * `1,5`, and any text in a field that also holds numbers. So `NA` gets a warning in a field of
 * weights, but not in one of country codes. Verbs report only the text that they meet, which keeps
 * them fast. This class then searches the current batch for numbers in that field.
 */
export class NumberWatch {
  private state: NumberWatchState = { numeric: new Set(), waiting: new Map() };
  private items: Batch["items"] = [];
  private batchCount = 0;
  /** The fields whose latest sample was something else than a number. */
  private readonly resting = new Set<string>();

  /** `namedFields` are those that the verb was told to read. */
  constructor(
    private readonly verbName: string,
    private readonly namedFields: readonly string[],
    private readonly host: Host,
  ) {}

  startBatch(items: Batch["items"]): void {
    this.items = items;
    if (++this.batchCount % BATCHES_PER_RESAMPLING === 0) this.resting.clear();
    this.sample(this.namedFields);
    for (const [field, found] of this.state.waiting) this.lookForNumbers(field, found);
  }

  /**
   * Notes which fields hold numbers, by the first value of each in the batch. Text in a later batch
   * that has no numbers can then still be warned of.
   */
  sample(fields: readonly string[]): void {
    const { numeric } = this.state;
    for (let index = 0; index < Math.min(fields.length, MAX_FIELDS); index++) {
      const field = fields[index];
      if (numeric.has(field) || this.resting.has(field)) continue;
      const value = firstValueOf(field, this.items);
      if (isNumeric(value)) numeric.add(field);
      else if (value !== undefined) this.resting.add(field);
    }
  }

  see(field: string, text: string, origin: Origin, mayBeText = false): void {
    // With inference off, all fields are text on purpose.
    if (text === "" || !this.host.settings.infer) return;
    const { numeric, waiting } = this.state;
    if (numeric.has(field) || (!mayBeText && looksLikeNumber(text))) {
      this.warn(field, { ...placeOf(origin), text });
    } else if (!waiting.has(field) && waiting.size + numeric.size < MAX_FIELDS) {
      const found = { ...placeOf(origin), text: detachText(text) };
      waiting.set(field, found);
      this.lookForNumbers(field, found);
    }
  }

  /** Gives what it has learned in a part of the input, and starts afresh. */
  takePartial(): NumberWatchState {
    const partial = this.state;
    this.state = { numeric: new Set(), waiting: new Map() };
    this.resting.clear();
    return partial;
  }

  mergePartial(partial: NumberWatchState, offset: PartOffset): void {
    const { numeric, waiting } = this.state;
    for (const field of partial.numeric) numeric.add(field);
    for (const [field, { text, line }] of partial.waiting) {
      const place = line === undefined ? {} : { file: offset.file.name, line: line + offset.line };
      if (!waiting.has(field)) waiting.set(field, { ...place, text });
    }
    for (const [field, found] of waiting) {
      if (!numeric.has(field)) continue;
      waiting.delete(field);
      this.warn(field, found);
    }
  }

  private lookForNumbers(field: string, found: FoundText): void {
    if (!this.items.some((item) => typeof item !== "string" && isNumeric(item.get(field)))) return;
    this.state.numeric.add(field);
    this.state.waiting.delete(field);
    this.warn(field, found);
  }

  private warn(field: string, found: FoundText): void {
    const { text } = found;
    const cause = causeOf(text);
    this.host.warnOnce(`${cause}: ${field}`, () => {
      const reason = `${this.verbName}: the field "${field}" holds ${excerpt(text)}, which is text and not a number`;
      return new MillraceWarning("BAD_VALUE", reason, { ...found, field, hint: HINTS[cause] });
    });
  }
}

function firstValueOf(field: string, items: Batch["items"]): Value {
  for (const item of items) {
    const value = typeof item === "string" ? "" : item.get(field);
    if (!isEmpty(value)) return value;
  }
  return undefined;
}

const HINTS = {
  "text among numbers":
    "If it stands for a missing value, name it with --null-values (nullValues). --auto finds the usual ones.",
  "quoted number": "It is a string; convert it with int, float or --types (types).",
  "decimal comma": "If the comma is a decimal mark, use --decimal-comma (decimalComma) or --auto.",
  "leading zero": "Digits with a leading zero are text; --types (types) makes a column int.",
  "number in text": "Remove what is not part of the number, with gsub.",
  "formatted number":
    "Give the column the type number with --types (types), use --auto, or remove what is not part of the number with gsub.",
};

function looksLikeNumber(text: string): boolean {
  return FORMATTED_NUMBER.test(text) || WITH_UNIT.test(text) || MARKED_AS_TEXT.test(text);
}

function causeOf(text: string): keyof typeof HINTS {
  if (isNumeric(infer(text))) return "quoted number";
  if (!looksLikeNumber(text)) return "text among numbers";
  if (!FORMATTED_NUMBER.test(text)) return "number in text";
  if (DECIMAL_COMMA.test(text)) return "decimal comma";
  return LEADING_ZERO.test(text) ? "leading zero" : "formatted number";
}
