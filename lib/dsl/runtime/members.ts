import { MemberFinder, NOT_SEARCHED } from "../../formats/core/simd/member-finder.js";
import { JsonChunk } from "../../records/json-chunk.js";
import type { Row } from "../../records/row.js";
import { perShape } from "../../records/shape.js";
import type { Value } from "../../values/value.js";
import { index } from "./indexing.js";

/** One `$name["key"]` in a program. Where the field is JSON text, it reads only that member. */
export class MemberReader {
  private readonly positionIn = perShape((shape) => shape.positionOf(this.name));
  private readonly finder: MemberFinder;

  constructor(
    private readonly name: string,
    private readonly key: string,
  ) {
    this.finder = new MemberFinder(key);
  }

  get(row: Row): Value {
    const position = this.positionIn(row.shape);
    if (position < 0) return undefined;
    const { source } = row;
    const field = row.sourceFieldAt(position);
    const isJson = field >= 0 && source instanceof JsonChunk;
    const member = isJson ? this.finder.find(source, field) : NOT_SEARCHED;
    return member === NOT_SEARCHED ? index(row.valueAt(position), this.key) : member;
  }
}
