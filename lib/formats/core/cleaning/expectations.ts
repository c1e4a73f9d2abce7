// Checks that the records after the sample of the option `auto` are like those in it.
import { excerpt } from "../../../errors/millrace-error.js";
import * as type from "../../../options/option-types.js";
import { isOptionBag } from "../../../options/options.js";
import type { Row } from "../../../records/row.js";
import { perShape, type Shape } from "../../../records/shape.js";
import { infer } from "../../../values/inference.js";
import { isNumeric } from "../../../values/numbers.js";
import { isEmpty } from "../../../values/value.js";
import { isRespeltByDecimalComma, type Misfit } from "./column-types.js";
import { type DecimalMark, readNumber } from "./number-spelling.js";

export interface ExpectedField {
  readonly name: string;
  /** A `number` is read without a type, a `spelledNumber` with one, and a `date` is ISO text. */
  readonly kind: "number" | "date" | "spelledNumber";
  /** It is left out where the sample did not show it. */
  readonly mark?: DecimalMark;
  readonly unit?: string;
}

/** It is plain data, so that it can go to another thread. */
export interface Expectations {
  readonly fields: readonly ExpectedField[];
  /** The number of fields on each line, where that differs from the header's. */
  readonly width?: number;
}

export const expectations = type.programValue<Expectations>("an object", isOptionBag);

export const ISO_DATE = /^\d{4}-\d\d-\d\d(?:$|[T ]\d\d:)/;

export class ExpectedFields {
  private readonly planFor: (shape: Shape) => (ExpectedField & { position: number })[];

  /** `isTyped` says that the format tells numbers from strings itself, as JSON does. */
  constructor(
    { fields }: Expectations,
    private readonly isTyped: boolean,
  ) {
    this.planFor = perShape((shape) =>
      fields
        .map((field) => ({ ...field, position: shape.positionOf(field.name) }))
        .filter(({ position }) => position >= 0),
    );
  }

  check(row: Row): Misfit | undefined {
    const broken = this.planFor(row.shape).find((field) => {
      const value = row.valueAt(field.position);
      if (isEmpty(value)) return false;
      const isAsItStands = this.isTyped || (field.kind === "number" && field.mark === ".");
      return !(isAsItStands && isNumeric(value)) && !fits(row.textAt(field.position), field);
    });
    if (!broken) return undefined;
    const { name, kind, position } = broken;
    const held = excerpt(row.textAt(position));
    const others = kind === "date" ? "dates" : "numbers";
    return {
      field: name,
      reason: `the field "${name}" holds ${held}, unlike the ${others} that --auto saw in the first records`,
      hint:
        "If it marks a missing value, use --null-values (nullValues). " +
        "If not, give the field a type, such as string or number, with --types (types).",
    };
  }
}

function fits(text: string, { name, kind, mark, unit }: ExpectedField): boolean {
  if (kind === "date") return ISO_DATE.test(text);
  if (kind === "number" && mark === ",") {
    return /^-?\d+$/.test(text) || isRespeltByDecimalComma(text);
  }
  if (kind === "number" && mark === undefined && isRespeltByDecimalComma(text)) return false;
  // Digits with a leading zero are text, and so are all numbers where inference is off.
  if (kind === "number") return /^\d+$/.test(text) || isNumeric(infer(text));
  const found = readNumber(text, mark ?? ".", name)?.unit;
  return found === unit || (found === "" && unit !== "%");
}
