// Turns the XML of a sheet into rows of values.
import { excerpt } from "../../errors/millrace-error.js";
import type { DataType } from "../../records/data-type.js";
import type { Source } from "../../records/source.js";
import { textOf } from "../../text/text.js";
import { shortestDecimal } from "../../values/decimal.js";
import { EXACT_DIGITS } from "../../values/doubles.js";
import { type Inference, inferSlice } from "../../values/inference.js";
import type { Value } from "../../values/value.js";
import { tooLarge, verify } from "../core/binary/damage.js";
import { TextGatherer, withoutEscapes } from "./cell-text.js";
import { columnOf, MAX_COLUMNS } from "./columns.js";
import type { Attributes, XmlHandler } from "./container/xml-parser.js";
import { dateCellOf, type DateStyle } from "./dates.js";
import type { SharedStrings } from "./shared-strings.js";

/** The cells of a row that hold something, by their column from 0. */
export class SheetRow implements Source {
  readonly mayNest = false;
  readonly values: Value[] = [];
  types: (DataType | undefined)[] | undefined = undefined;
  firstColumn = MAX_COLUMNS;

  constructor(readonly number: number) {}

  valueAt(column: number): Value {
    return this.values[column] ?? "";
  }

  textAt(column: number): string {
    return textOf(this.valueAt(column));
  }

  typeAt(column: number): DataType | undefined {
    return this.types?.[column];
  }
}

export interface SheetSetup {
  readonly strings: SharedStrings;
  readonly dateStyles: readonly (DateStyle | undefined)[];
  readonly is1904: boolean;
  readonly inference: Inference;
  readonly maxRecordBytes: number;
  /** Takes each row that holds something. */
  addRow(row: SheetRow): void;
}

/** A cell as nearly all programs write it: its column, style and type, and a value or plain text. */
const USUAL_CELL =
  /<c r="([A-Z]+)\d+"(?: s="(\d+)")?(?: t="(\w+)")?><(?:v>([^<&\r]*)<\/v|is><t>([^<&\r]*)<\/t><\/is)><\/c>/y;

export class SheetParser extends TextGatherer implements XmlHandler {
  /** The first cell whose formula was saved without its result. */
  uncomputed: { readonly row: number; readonly column: number } | undefined;
  private row = new SheetRow(0);
  private rowLength = 0;
  private column = -1;
  private cellType: string | undefined;
  private dateStyle: DateStyle | undefined;
  private hasFormula = false;
  private isInData = false;

  constructor(private readonly setup: SheetSetup) {
    super(setup.maxRecordBytes);
  }

  open(element: string, attributes: Attributes): void {
    if (!this.isInData) this.isInData = element === "sheetData";
    else if (element === "c") {
      this.startCell(attributes.get("r"), attributes.get("s"), attributes.get("t"));
    } else if (element === "f") this.hasFormula = true;
    else if (element === "row") this.startRow(attributes);
    // An inline string takes the place of any value before it.
    else if (element === "is") this.take();
    else this.enter(element, true);
  }

  close(element: string): void {
    if (!this.isInData) return;
    if (element === "c") this.addCell(this.take());
    else if (element === "row") this.endRow();
    else if (element === "sheetData") this.isInData = false;
    else this.enter(element, false);
  }

  skim(text: string, start: number): number {
    let at = start;
    if (!this.isInData || this.wantsText) return at;
    USUAL_CELL.lastIndex = at;
    for (let match; (match = USUAL_CELL.exec(text)); at = USUAL_CELL.lastIndex) {
      const groups: (string | undefined)[] = match;
      this.startCell(groups[1], groups[2], groups[3]);
      this.addCell(groups[4] ?? match[5]);
    }
    return at;
  }

  private startRow(attributes: Attributes): void {
    const number = Number(attributes.get("r") ?? this.row.number + 1);
    verify(Number.isSafeInteger(number) && number > 0, "a row has no proper number");
    this.row = new SheetRow(number);
    this.rowLength = 0;
    this.column = -1;
  }

  private endRow(): void {
    if (this.row.values.length > 0) this.setup.addRow(this.row);
  }

  private startCell(reference?: string, style?: string, type?: string): void {
    this.column = reference ? columnOf(reference) : this.column + 1;
    verify(this.column >= 0 && this.column < MAX_COLUMNS, "a cell lies outside the sheet");
    this.cellType = type;
    this.dateStyle = this.setup.dateStyles[Number(style ?? 0)];
    this.hasFormula = false;
  }

  private addCell(text: string): void {
    const { row, column } = this;
    if (text === "") {
      if (this.hasFormula && this.cellType !== "str") {
        this.uncomputed ??= { row: row.number, column };
      }
      return;
    }
    const value = this.valueOfCell(text);
    if (value === "") return;
    row.values[column] = value;
    row.firstColumn = Math.min(row.firstColumn, column);
    if (typeof value === "string") this.rowLength += value.length;
    if (this.rowLength > this.setup.maxRecordBytes) {
      throw tooLarge(`the row ${row.number} is longer than ${this.setup.maxRecordBytes} bytes`);
    }
  }

  private valueOfCell(text: string): Value {
    switch (this.cellType) {
      case undefined:
      case "n":
        return this.numberOrDate(text);
      case "s":
        return this.setup.strings.at(Number(text));
      case "b":
        verify(/^\s*(?:[01]|true|false)\s*$/i.test(text), `a boolean cell holds ${excerpt(text)}`);
        return /1|true/i.test(text);
      default:
        // Inline strings, the text of formulas, errors such as #N/A, and dates that are ISO text.
        return withoutEscapes(text);
    }
  }

  private numberOrDate(text: string): Value {
    const { inference, is1904 } = this.setup;
    const date = this.dateStyle && dateCellOf(Number(text), this.dateStyle, is1904);
    if (date) {
      (this.row.types ??= [])[this.column] = date.type;
      return date.text;
    }
    if (inference === inferSlice && text.length <= EXACT_DIGITS) {
      const plain = inferSlice(text, 0, text.length);
      if (typeof plain === "number") return plain;
    }
    const shown = asExcelShows(text.trim());
    return inference(shown, 0, shown.length);
  }
}

/** Excel stores seventeen digits and shows fifteen. Longer integers are ids from other programs. */
function asExcelShows(text: string): string {
  if (/^-?[1-9]\d*$/.test(text) || text === "") return text;
  const number = Number(text);
  if (!Number.isFinite(number)) return text;
  const rounded = Number(number.toPrecision(EXACT_DIGITS));
  // Spelt out, a huge number would pass for an id.
  if (Math.abs(rounded) >= 2 ** 63) {
    return (Number.isFinite(rounded) ? rounded : number).toExponential();
  }
  return shortestDecimal(rounded + 0);
}
