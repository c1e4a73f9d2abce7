import type { JsonChunk } from "../../../records/json-chunk.js";
import { textToBytes } from "../../../text/utf8.js";
import { OPEN_BRACE } from "../../../values/characters.js";
import type { Value } from "../../../values/value.js";
import { kernelHolding } from "../../../kernel/kernel.js";

/** A longer object is better parsed once, since a program may read many of its members. */
const LONGEST_OBJECT = 1024;

/** What `find` gives where the whole field must be parsed. */
export const NOT_SEARCHED = Symbol("not searched");

/** Reads one member of the JSON objects in a field, without making maps of them. */
export class MemberFinder {
  private readonly key: Buffer | undefined;

  constructor(key: string) {
    // The bytes that a lone surrogate stands for could spell another key.
    this.key = key.isWellFormed() ? textToBytes(key) : undefined;
  }

  find(chunk: JsonChunk, field: number): Value | typeof NOT_SEARCHED {
    const { key } = this;
    const start = chunk.startOf(field);
    const kernel = kernelHolding(chunk);
    if (kernel === undefined || key === undefined || start < 0) return NOT_SEARCHED;
    const { bytes, ints, exports } = kernel;
    const { KEY, MAX_KEY, MEMBER_END } = kernel.constants;
    const isShort = chunk.endOf(field) - start <= LONGEST_OBJECT && key.length <= MAX_KEY;
    if (!isShort || bytes[start] !== OPEN_BRACE) return NOT_SEARCHED;
    for (let at = 0; at < key.length; at++) bytes[KEY + at] = key[at];
    const found = exports.findMember(start, key.length);
    if (found < 0) return NOT_SEARCHED;
    return found === 0 ? undefined : chunk.valueBetween(found, ints[MEMBER_END >> 2]);
  }
}
