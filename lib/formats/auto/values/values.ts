// Chooses the options for the spelling of numbers, dates and missing values.
import { excerpt } from "../../../errors/millrace-error.js";
import { textOf } from "../../../text/text.js";
import { type ColumnType, isRespeltByDecimalComma } from "../../core/cleaning/column-types.js";
import type { ExpectedField } from "../../core/cleaning/expectations.js";
import type { DecimalMark } from "../../core/cleaning/number-spelling.js";
import type { Column } from "./columns.js";
import { asDates, type DateColumn, findDateOrder, warnOfSerials } from "./date-columns.js";
import type { Findings } from "../findings.js";
import { chooseNullValues } from "./null-values.js";
import { asNumbers, findDecimalMarks, type NumberColumn } from "./number-columns.js";

export interface ValueRules {
  /** The format tells numbers from strings itself, as JSON does. */
  readonly isTyped: boolean;
  readonly infersNumbers: boolean;
  readonly separator: string | undefined;
}

/**
 * A column needs this many values in the sample before later records are expected to be like them.
 */
const LEAST_TO_EXPECT = 20;

/** A column of no more different texts than this holds categories. */
const MOST_CATEGORIES = 50;

/** Chooses the options for values, and returns what is expected of the records after the sample. */
export function findValues(
  columns: readonly Column[],
  rules: ValueRules,
  findings: Findings,
): ExpectedField[] {
  const givenTypes = new Map(
    Object.entries((findings.given.types ?? {}) as Record<string, ColumnType>),
  );
  const open = columns.filter(({ name }) => !givenTypes.has(name));
  const dates = open.flatMap((column) => asDates(column, findings) ?? []);
  const undated = open.filter((column) => !dates.some((found) => found.column === column));
  const numbers = rules.infersNumbers
    ? undated.flatMap((column) => asNumbers(column, findings) ?? [])
    : [];
  const texts = undated.filter((column) => !numbers.some((found) => found.column === column));

  const pinnedDates = columns.filter(({ name }) => givenTypes.get(name) === "date");
  const respelt = dates.filter(({ needsType }) => needsType).map(({ column }) => column);
  findDateOrder([...respelt, ...pinnedDates], findings);
  const hasDottedDates = respelt.some(({ cells }) => /^\d\d?\./.test(cells[0].text));
  findDecimalMarks(numbers, { separator: rules.separator, hasDottedDates }, findings);
  chooseDecimalComma(numbers, texts, findings);

  const types = new Map<string, ColumnType>();
  for (const { name, cells } of respelt) {
    types.set(name, "date");
    findings.reasons.push(`"${name}" holds dates such as ${excerpt(cells[0].text)}`);
  }
  for (const found of numbers) {
    const { column, mark } = found;
    warnOfSerials(
      column,
      [...column.typed.map(textOf), ...column.cells.map(({ text }) => text)],
      findings,
    );
    const example = numberToConvert(found, rules, findings);
    if (example === undefined) continue;
    // With a type, each misfit becomes a bad record. That is right for one typo, but not for a
    // column with several remarks.
    if (found.misfits.length > 1) {
      const [{ text, line }] = found.misfits;
      findings.warn(
        `the field "${column.name}" holds text such as ${excerpt(text)}, so its numbers such as ${excerpt(example)} stay as they are spelt`,
        {
          line,
          field: column.name,
          hint: "If the text marks missing values, use --null-values (nullValues).",
        },
      );
      continue;
    }
    types.set(
      column.name,
      mark === "," && !findings.options.decimalComma ? "decimal-comma" : "number",
    );
    findings.reasons.push(`"${column.name}" holds numbers such as ${excerpt(example)}`);
  }
  if (types.size > 0) findings.chosen.types = Object.fromEntries(types);

  const isPinnedValue = ({ name }: Column): boolean =>
    (givenTypes.get(name) ?? "string") !== "string";
  const valued = [...dates, ...numbers]
    .map(({ column }) => column)
    .concat(columns.filter(isPinnedValue));
  chooseNullValues(columns, valued, findings);
  for (const column of texts) warnOfSpellingVariants(column, findings);
  // With semicolons as separators, and no number that has shown its decimal mark, a later `1.200`
  // would be ambiguous.
  const isMarkOpen = rules.separator === ";" && numbers.every(({ mark }) => mark !== ".");
  const fileMark = findings.options.decimalComma ? "," : isMarkOpen ? undefined : ".";
  return [
    ...dates.flatMap(expectedDates),
    ...numbers.flatMap((found) => expectedNumbers(found, types.has(found.column.name), fileMark)),
  ];
}

/**
 * `decimalComma` applies to all fields. If it would harm one, it is not chosen, and each column
 * gets a type instead.
 */
function chooseDecimalComma(
  numbers: readonly NumberColumn[],
  texts: readonly Column[],
  findings: Findings,
): void {
  const withComma = numbers.find(({ mark }) => mark === ",");
  const wouldHarm =
    numbers.some(({ mark }) => mark === ".") ||
    texts.some(({ cells }) => cells.some(({ text }) => isRespeltByDecimalComma(text)));
  if (!withComma || wouldHarm) return;
  const example = withComma.numbers.find(({ withPoint }) => !withPoint) ?? withComma.numbers[0];
  findings.choose(
    { decimalComma: true },
    `numbers have a decimal comma, as in ${excerpt(example.text)}`,
  );
}

/** A value that would not be read as its number unless the column has a type. */
function numberToConvert(
  { column, numbers, mark }: NumberColumn,
  { isTyped }: ValueRules,
  findings: Findings,
): string | undefined {
  const isCommaRead = findings.options.decimalComma === true;
  const spelled = numbers.find(({ text, isPlain, withPoint, withComma }) => {
    if (mark === "." && !withPoint) return false;
    if (isCommaRead && isRespeltByDecimalComma(text)) return false;
    return (
      !isPlain || (mark === "," && withPoint?.plain !== withComma?.plain && withComma !== undefined)
    );
  });
  if (spelled || !isTyped) return spelled?.text;

  // In a typed format these are strings, and long ones of one length are labels.
  const strings = numbers.filter(({ isPlain }) => isPlain).map(({ text }) => text);
  const areLabels = strings.every(
    (text) => /^\d{5,}$/.test(text) && text.length === strings[0].length,
  );
  const mayConvert = !column.isIdentifier && column.cells.length === numbers.length;
  return mayConvert && (column.typedNumbers > 0 || !areLabels) ? strings.at(0) : undefined;
}

/** A category that was typed in two ways would make two groups. */
function warnOfSpellingVariants(
  { name: field, cells, isIdentifier }: Column,
  findings: Findings,
): void {
  const spellings = new Set(cells.map(({ text }) => text));
  if (isIdentifier || spellings.size > MOST_CATEGORIES) return;
  const firstByKey = new Map<string, string>();
  for (const { text, line } of cells) {
    const key = text.normalize("NFKC").toLowerCase().replace(/\.$/, "");
    const first = firstByKey.get(key) ?? text;
    firstByKey.set(key, first);
    if (first === text || key.length < 3) continue;
    findings.warn(
      `the field "${field}" holds both ${excerpt(first)} and ${excerpt(text)}, which count as two values`,
      {
        line,
        field,
      },
    );
    return;
  }
}

function expectedDates({ column, needsType, misfits }: DateColumn): ExpectedField[] {
  const isExpected = !needsType && misfits.length === 0 && column.cells.length >= LEAST_TO_EXPECT;
  return isExpected ? [{ name: column.name, kind: "date" }] : [];
}

function expectedNumbers(
  { column, misfits, mark, unit }: NumberColumn,
  hasType: boolean,
  fileMark: DecimalMark | undefined,
): ExpectedField[] {
  const { name, cells, typed, isIdentifier } = column;
  if (hasType) return [{ name, kind: "spelledNumber", mark: fileMark === "," ? "," : mark, unit }];
  const isExpected =
    !isIdentifier && misfits.length === 0 && cells.length + typed.length >= LEAST_TO_EXPECT;
  return isExpected ? [{ name, kind: "number", mark: fileMark }] : [];
}
