// A part costs more on a cluster than on a thread, so parts grow where their results stay small.
import type { PartSizes } from "../parts.js";

const MEGABYTE = 1 << 20;
const WANTED_RESULT = 8 * MEGABYTE;
export const LARGEST_PART = 32 * MEGABYTE;

/** It is only for jobs that merge nothing, since their output does not depend on the cuts. */
export class GrowingSizes implements PartSizes {
  readonly least = 2 * MEGABYTE;
  most = this.least;

  learn(resultPerByte: number): void {
    const wanted = Math.min(WANTED_RESULT / resultPerByte, LARGEST_PART);
    this.most = this.least * Math.max(Math.floor(wanted / this.least), 1);
  }
}
