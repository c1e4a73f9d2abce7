// Characters, and searching and copying sixteen bytes at a time.

export const BACKSPACE: i32 = 0x08;
export const TAB: i32 = 0x09;
export const LF: i32 = 0x0a;
export const FORM_FEED: i32 = 0x0c;
export const CR: i32 = 0x0d;
export const SPACE: i32 = 0x20;
export const QUOTE: i32 = 0x22;
export const PLUS: i32 = 0x2b;
export const COMMA: i32 = 0x2c;
export const MINUS: i32 = 0x2d;
export const POINT: i32 = 0x2e;
export const SLASH: i32 = 0x2f;
export const ZERO: i32 = 0x30;
export const NINE: i32 = 0x39;
export const COLON: i32 = 0x3a;
export const OPEN_BRACKET: i32 = 0x5b;
export const BACKSLASH: i32 = 0x5c;
export const CLOSE_BRACKET: i32 = 0x5d;
export const LOWER_A: i32 = 0x61;
export const LOWER_B: i32 = 0x62;
export const LOWER_E: i32 = 0x65;
export const LOWER_F: i32 = 0x66;
export const LOWER_N: i32 = 0x6e;
export const LOWER_O: i32 = 0x6f;
export const LOWER_R: i32 = 0x72;
export const LOWER_T: i32 = 0x74;
export const LOWER_U: i32 = 0x75;
export const LOWER_X: i32 = 0x78;
export const OPEN_BRACE: i32 = 0x7b;
export const CLOSE_BRACE: i32 = 0x7d;

/** Setting this bit makes a letter lower case. */
export const LOWER_CASE: i32 = 0x20;

/** Stands in for a position where the kernel gives up, and leaves a record to JavaScript. */
export const FAILED: i32 = -1;

export function byteAt(at: i32): i32 {
  return load<u8>(at);
}

/** Stores a byte, and gives the position after it. */
export function put(to: i32, byte: i32): i32 {
  store<u8>(to, byte);
  return to + 1;
}

export function equalTo(bytes: v128, code: i32): v128 {
  return i8x16.eq(bytes, i8x16.splat(<i8>code));
}

export function isLineEnd(bytes: v128): v128 {
  return v128.or(equalTo(bytes, LF), equalTo(bytes, CR));
}

/** Copies a range, and gives the position after the copy. Up to 16 bytes past it are overwritten. */
export function copy(to: i32, start: i32, end: i32): i32 {
  const length = end - start;
  v128.store(to, v128.load(start));
  for (let offset = 16; offset < length; offset += 16) {
    v128.store(to + offset, v128.load(start + offset));
  }
  return to + length;
}

export function areEqual(first: i32, second: i32, length: i32): bool {
  if (length <= 16) return inline.always(countEqual(first, second)) >= length;
  let offset = 0;
  while (offset + 16 < length && countEqual(first + offset, second + offset) === 16) offset += 16;
  return offset + countEqual(first + offset, second + offset) >= length;
}

/** How many of sixteen bytes are equal before the first that is not. */
function countEqual(first: i32, second: i32): i32 {
  return ctz(~i8x16.bitmask(i8x16.eq(v128.load(first), v128.load(second))));
}

export function digitBits(bytes: v128): i32 {
  return i8x16.bitmask(i8x16.le_u(i8x16.sub(bytes, i8x16.splat(<i8>ZERO)), i8x16.splat(9)));
}

/** The position of the first byte from here on that is no digit. */
export function digitsEnd(start: i32): i32 {
  let at = start;
  let count: i32;
  do {
    count = ctz(~inline.always(digitBits(v128.load(at))));
    at += count;
  } while (count === 16);
  return at;
}
