// From what a column stores to millrace's values. Parquet and Arrow share it, so they agree.
import type { Entries } from "../../records/column-run.js";
import type { ScalarType } from "../../records/data-type.js";
import { JsonSyntaxError, parseJson } from "../../text/json-parser.js";
import { bytesToText } from "../../text/utf8.js";
import { DAY } from "../../time/instant.js";
import { float } from "../../values/numbers.js";
import type { Value } from "../../values/value.js";
import { verify } from "../core/binary/damage.js";
import { decimalValue, integerValue, MAX_PRECISION } from "./decimals.js";
import { intervalValue } from "./intervals.js";
import { type ByteRuns, type Numbers, runAt, type Storage } from "./storage.js";
import { clockText, dayText, instantAfter, localText, utcText } from "./times.js";

/** The values of a column, or of a page or a dictionary of one, by their index. */
export interface Values {
  (index: number): Value;
  /** These give a stretch of the values at once, where they can; see `ColumnRun`. */
  readonly doubles?: (start: number, count: number) => Float64Array | undefined;
  readonly entries?: (start: number, count: number) => Entries | undefined;
}

/** A larger dictionary is not worth the room for remembering its values. */
const MAX_REMEMBERED = 1 << 20;

export function valuesOf(type: ScalarType, storage: Storage): Values {
  if (type.kind === "null") return () => null;
  return typeof storage === "function" ? numberValues(type, storage) : byteValues(type, storage);
}

/** Works out each of a dictionary's values once, when it is first used. */
export function remembering(values: Values, count: number): Values {
  if (count > MAX_REMEMBERED) return values;
  const known = new Array<Value>(count).fill(undefined);
  return (index) => (known[index] ??= values(index));
}

function numberValues(type: ScalarType, numbers: Numbers): Values {
  switch (type.kind) {
    case "boolean":
      return (index) => numbers(index) !== 0;
    case "int":
      return type.isSigned || type.bits < 64 ? numbers : (index) => integerValue(numbers(index));
    case "duration":
      return numbers;
    case "float":
      return Object.assign((index: number) => float(Number(numbers(index))), {
        doubles: (start: number, count: number) => numbers.all?.subarray(start, start + count),
      });
    case "decimal":
      verify(Math.abs(type.scale) <= 4 * MAX_PRECISION, `a decimal has a scale of ${type.scale}`);
      return (index) => decimalValue(numbers(index), type.scale);
    case "date":
      return (index) => dayText(Number(numbers(index)));
    case "time":
      return (index) => {
        const { day, second, nanos } = instantAfter(numbers(index), type.unit);
        verify(day >= 0, "a time of day is negative");
        return clockText(day * DAY + second, nanos);
      };
    case "timestamp":
      return (index) => {
        const instant = instantAfter(numbers(index), type.unit);
        return type.zone === undefined ? localText(instant) : utcText(instant, type.unit);
      };
    default:
      throw new Error(`a ${type.kind} is stored as a number`);
  }
}

function byteValues(type: ScalarType, runs: ByteRuns): Values {
  switch (type.kind) {
    case "string":
      return (index) => textAt(runs, index);
    case "json":
      return (index) => jsonValue(textAt(runs, index));
    case "bytes":
      // A copy, so that a value that is kept does not keep its whole page.
      return (index) => Buffer.from(runAt(runs, index));
    case "uuid":
      return (index) => uuidText(runAt(runs, index));
    case "interval":
      return (index) => intervalValue(runAt(runs, index), type.layout);
    default:
      throw new Error(`a ${type.kind} is stored as bytes`);
  }
}

function textAt(runs: ByteRuns, index: number): string {
  const text = runs.bytes.toString("utf8", runs.startOf(index), runs.endOf(index));
  // Bytes that are not UTF-8 are kept as they are, as in the text formats.
  return text.includes("\ufffd") ? bytesToText(runAt(runs, index)) : text;
}

/** Writers do not check such columns, so text that is not JSON stays text. */
function jsonValue(text: string): Value {
  try {
    return parseJson(text);
  } catch (error) {
    if (error instanceof JsonSyntaxError) return text;
    throw error;
  }
}

function uuidText(bytes: Buffer): string {
  return bytes.toString("hex").replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}
