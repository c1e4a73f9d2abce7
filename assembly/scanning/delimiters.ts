// Lists the positions of line ends and of two more characters. Finding all of them in one pass is
// quicker than looking for each in turn, where every search has to wait for the one before.
import { equalTo, isLineEnd } from "../bytes";
import { DELIMITERS } from "../memory";

/** The list ends with the length of the input, where there is a zero. */
export function listDelimiters(length: i32, separator: i32, other: i32): void {
  let to = DELIMITERS;
  for (let block = 0; block < length; block += 64) {
    let bits =
      inline.always(delimitersAt(block, separator, other)) |
      (inline.always(delimitersAt(block + 16, separator, other)) << 16) |
      (inline.always(delimitersAt(block + 32, separator, other)) << 32) |
      (inline.always(delimitersAt(block + 48, separator, other)) << 48);
    const end = to + 4 * <i32>popcnt(bits);
    // Entries are written in fours, needed or not, which spares branches that are hard to predict.
    for (; to < end; to += 16) {
      store<i32>(to, block + <i32>ctz(bits), 0);
      bits &= bits - 1;
      store<i32>(to, block + <i32>ctz(bits), 4);
      bits &= bits - 1;
      store<i32>(to, block + <i32>ctz(bits), 8);
      bits &= bits - 1;
      store<i32>(to, block + <i32>ctz(bits), 12);
      bits &= bits - 1;
    }
    to = end;
  }
  store<i32>(to, length);
}

function delimitersAt(at: i32, separator: i32, other: i32): u64 {
  const bytes = v128.load(at);
  const isSyntax = v128.or(equalTo(bytes, separator), equalTo(bytes, other));
  return <u64>(<u32>i8x16.bitmask(v128.or(isSyntax, isLineEnd(bytes))));
}
