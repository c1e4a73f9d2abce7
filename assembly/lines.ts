import { equalTo, LF } from "./bytes";

/** Counts the line feeds in the input. */
export function countLineFeeds(length: i32): i32 {
  v128.store(length, i8x16.splat(0));
  let count = 0;
  for (let at = 0; at < length; at += 16) {
    count += popcnt(i8x16.bitmask(equalTo(v128.load(at), LF)));
  }
  return count;
}
