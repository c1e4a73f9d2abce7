import { LF } from "../values/characters.js";
import { loadKernel } from "./kernel.js";

/** Fewer bytes than this do not repay loading the kernel. */
const SHORT_INPUT = 1 << 12;

/** Counts line feeds. A search for each one would take a large part of the time of a whole job. */
export function countLines(bytes: Buffer): number {
  const kernel = bytes.length < SHORT_INPUT ? undefined : loadKernel();
  let count = 0;
  if (kernel === undefined) {
    for (let at = bytes.indexOf(LF); at >= 0; at = bytes.indexOf(LF, at + 1)) count++;
    return count;
  }
  const { MAX_INPUT } = kernel.constants;
  for (let start = 0; start < bytes.length; start += MAX_INPUT) {
    const piece = bytes.subarray(start, start + MAX_INPUT);
    kernel.setInput(piece);
    count += kernel.exports.countLineFeeds(piece.length);
  }
  return count;
}
