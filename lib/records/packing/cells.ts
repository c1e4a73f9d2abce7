// The values that were assigned to a row, to bytes and back.
import { checkDepth, ErrorValue, Numeral, type Value, type ValueMap } from "../../values/value.js";
import { type Cell, Foreign, valueIn } from "../cell.js";
import { sizeOfValue } from "../row-size.js";
import { bufferOf, ByteReader, ByteWriter, decodeText } from "./bytes.js";
import { Code } from "./format.js";

/** What it takes to keep an object for a row, besides the object. */
const OBJECT_OVERHEAD = 128;

export class CellWriter {
  readonly codes = new ByteWriter();
  readonly text = new ByteWriter();
  /**
   * The cells of the current row that cannot be stored as bytes, such as a `Date`. The packer takes
   * them after each row.
   */
  objects: unknown[] | undefined = undefined;
  /** An estimate of the memory that all the objects so far take. */
  objectsSize = 0;

  addCell(cell: Cell): void {
    if (typeof cell !== "object" || !(cell instanceof Foreign)) {
      this.addValue(cell, 0);
    } else if (typeof cell.plain === "string" || typeof cell.plain === "bigint") {
      this.codes.addByte(Code.foreign);
      this.addValue(cell.plain, 0);
      this.addValue(cell.value, 0);
      this.addValue(cell.escapedText, 0);
    } else {
      this.addObject(cell);
    }
  }

  private addString(text: string): void {
    const length = this.text.addText(text);
    this.addCount(length === text.length ? Code.asciiString : Code.string, length);
  }

  private addValue(value: Value, depth: number): void {
    const { codes } = this;
    if (typeof value === "string") {
      this.addString(value);
    } else if (typeof value === "number") {
      this.addNumber(value);
    } else if (typeof value === "boolean") {
      codes.addByte(value ? Code.true : Code.false);
    } else if (value === undefined || value === null) {
      codes.addByte(value === null ? Code.null : Code.absent);
    } else if (typeof value === "bigint") {
      codes.addByte(Code.bigint);
      this.addString(String(value));
    } else {
      this.addCompound(value, depth);
    }
  }

  private addNumber(number: number): void {
    const isInt32 = Object.is(number, number | 0);
    this.codes.addByte(isInt32 ? Code.int32 : Code.double);
    if (isInt32) this.codes.addInt32(number);
    else this.codes.addDouble(number);
  }

  private addCompound(value: Value & object, depth: number): void {
    if (value instanceof Numeral) {
      this.codes.addByte(Code.numeral);
      this.addValue(value.value, depth);
      this.addValue(value.isFloat, depth);
      this.addValue(value.text, depth);
      this.addValue(value.isString, depth);
    } else if (value instanceof Map) {
      checkDepth(depth);
      this.addCount(Code.map, value.size);
      for (const [key, inner] of value) {
        this.addString(key);
        this.addValue(inner, depth + 1);
      }
    } else if (Array.isArray(value)) {
      checkDepth(depth);
      this.addCount(Code.array, value.length);
      for (const inner of value) this.addValue(inner, depth + 1);
    } else if (Buffer.isBuffer(value)) {
      this.addCount(Code.bytes, value.length);
      this.codes.addBytes(value);
    } else if (value instanceof ErrorValue && value.error === undefined) {
      this.codes.addByte(Code.error);
      this.addString(value.reason);
    } else {
      this.addObject(value);
    }
  }

  private addCount(code: number, count: number): void {
    this.codes.addByte(code);
    this.codes.addVarint(count);
  }

  private addObject(object: Cell): void {
    // The program's object takes about as much as the value that was made of it.
    this.objectsSize += OBJECT_OVERHEAD + 2 * sizeOfValue(valueIn(object));
    this.codes.addByte(Code.object);
    (this.objects ??= []).push(object);
  }
}

const NO_OBJECTS: readonly unknown[] = [];

export class CellReader {
  codes = new ByteReader(new Uint8Array(0));
  /** The place in `text`. */
  textAt = 0;
  private objects = NO_OBJECTS;
  private objectsTaken = 0;
  private latin1: string | undefined = undefined;

  constructor(private readonly text: Buffer) {}

  useObjects(objects: readonly unknown[] = NO_OBJECTS): void {
    this.objects = objects;
    this.objectsTaken = 0;
  }

  /** The cell whose code has just been read. */
  cell(code: number): Cell {
    if (code !== Code.foreign) return this.value(code);
    return new Foreign(this.value(), this.value(), this.value() as string | undefined);
  }

  private string(): string {
    return this.value() as string;
  }

  textBetween(start: number, end: number): string {
    return decodeText(this.text.subarray(start, end));
  }

  value(code = this.codes.byte()): Value {
    const { codes } = this;
    switch (code) {
      case Code.asciiString:
        this.latin1 ??= this.text.toString("latin1");
        return this.latin1.slice(this.textAt, (this.textAt += codes.varint()));
      case Code.string:
        return this.textBetween(this.textAt, (this.textAt += codes.varint()));
      case Code.int32:
        return codes.int32();
      case Code.double:
        return codes.double();
      case Code.true:
      case Code.false:
        return code === Code.true;
      case Code.null:
        return null;
      case Code.absent:
        return undefined;
      default:
        return this.compound(code);
    }
  }

  private compound(code: number): Value {
    const { codes } = this;
    switch (code) {
      case Code.numeral:
        return new Numeral(
          this.value() as number | bigint,
          this.value() as boolean,
          this.value() as string | undefined,
          this.value() as boolean,
        );
      case Code.map: {
        const map: ValueMap = new Map();
        for (let left = codes.varint(); left > 0; left--) map.set(this.string(), this.value());
        return map;
      }
      case Code.array: {
        const array: Value[] = [];
        for (let left = codes.varint(); left > 0; left--) array.push(this.value());
        return array;
      }
      case Code.bigint:
        return BigInt(this.string());
      case Code.bytes: {
        const length = codes.varint();
        return Buffer.from(bufferOf(codes.bytes, codes.at, (codes.at += length)));
      }
      case Code.error:
        return new ErrorValue(this.string());
      default:
        return this.objects[this.objectsTaken++] as Value;
    }
  }
}
