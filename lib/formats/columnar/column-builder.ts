import type { DataType } from "../../records/data-type.js";
import type { Row } from "../../records/row.js";
import { detachValue } from "../../values/detach.js";
import { isEmpty, type Value } from "../../values/value.js";
import { type Conversion, conversionFromText, conversionTo, type Stored } from "./conversions.js";
import { inferType } from "./infer-type.js";

/** The nearest type that a format has. */
export type Adaptation = (type: DataType) => DataType;

/** Inputs seldom disagree on a column in more ways than this. */
const MAX_CANDIDATES = 4;

/** The values of one column in the row group that is being gathered. */
export class ColumnBuilder {
  /** It is unknown until the first row group is complete, unless the user chose it. */
  type: DataType | undefined;
  readonly isPinned: boolean;
  /** Whether it is text only because the first row group had no value for it. */
  isTextByDefault = false;
  private convert: Conversion | undefined;
  private stored: Stored[] = [];
  private unsettled: Value[] = [];
  /** The types that this column's values were declared with in the input. */
  private readonly candidates = new Set<DataType>();

  constructor(
    readonly name: string,
    pinned: DataType | undefined,
    private readonly adapt: Adaptation,
  ) {
    this.isPinned = pinned !== undefined;
    if (pinned) this.type = adapt(pinned);
    if (this.type) this.convert = conversionFromText(this.type);
  }

  /** Takes the field at a position of a row, and says whether it fits. */
  set(index: number, value: Value, row: Row, position: number): boolean {
    if (this.convert === undefined) {
      this.noteCandidate(declaredTypeAt(row, position));
      while (this.unsettled.length < index) this.unsettled.push(null);
      this.unsettled[index] = detachValue(value);
      return true;
    }
    const stored = this.convert(value);
    if (stored === undefined) return false;
    while (this.stored.length < index) this.stored.push(null);
    this.stored[index] = stored;
    return true;
  }

  noteCandidate(type: DataType | undefined): void {
    if (type && this.candidates.size < MAX_CANDIDATES) this.candidates.add(type);
  }

  /** Takes back the values from an index on. */
  truncate(length: number): void {
    this.stored.splice(length);
    this.unsettled.splice(length);
  }

  /** Gives the type, and the values of a group of `count` rows. The first call settles the type. */
  take(count: number): { type: DataType; values: Stored[] } {
    const type = (this.type ??= this.settle());
    const values = this.stored;
    while (values.length < count) values.push(null);
    this.stored = [];
    return { type, values };
  }

  private settle(): DataType {
    const values = this.unsettled;
    this.unsettled = [];
    const inferred = inferType(values);
    const isBlank = values.every(isEmpty);
    const declared = [...this.candidates].filter((type) => isBlank || !isOutdated(type, inferred));
    for (const type of [...declared, inferred].map(this.adapt)) {
      const convert = conversionTo(type);
      const stored = values.map(convert);
      if (!stored.every((value) => value !== undefined)) continue;
      this.convert = convert;
      this.stored = stored;
      this.isTextByDefault = isBlank && declared.length === 0;
      return type;
    }
    throw new Error(`no type holds the values of the column ${this.name}`);
  }
}

/** The type that the input declared for a field, unless the field is known to have been assigned. */
export function declaredTypeAt(row: Row, position: number): DataType | undefined {
  if (row.source.typeAt) {
    const field = row.sourceFieldAt(position);
    return field < 0 ? undefined : row.source.typeAt(field);
  }
  // A row that was copied, as by a sort, has lost its source, but still knows its file.
  return row.file?.columnTypes?.get(row.shape.nameAt(position));
}

/** Whether values would fit a declared type only by changing their own, as numbers do in text. */
function isOutdated(declared: DataType, inferred: DataType): boolean {
  if (declared.kind === "string") return inferred.kind !== "string";
  return declared.kind === "int" && inferred.kind === "float";
}
