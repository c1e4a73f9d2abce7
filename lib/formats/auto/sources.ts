import { NOT_PACKED } from "../../io/unpacker.js";
import { startOfInput } from "../../records/origin.js";
import type { Batch, Work } from "../../stream/step.js";
import { BadRecords } from "../core/reading/bad-records.js";
import { openReader } from "../core/reading/open-reader.js";
import type { SampleSource } from "./trial.js";

/** A sample that is held in memory. Unless it is whole, its last record is left unread. */
export function sourceOf(sample: string | Buffer, isWhole: boolean): SampleSource {
  return (reader, host) => {
    const setup = { input: startOfInput(), packing: NOT_PACKED, badRecords: new BadRecords(host) };
    // A string is text already.
    const options = { ...reader.options, encoding: undefined };
    const step = openReader({ ...reader, options }, host, setup);
    function* work(): Work<Batch> {
      yield* step.write(sample);
      if (isWhole) yield* step.end();
    }
    return { work: work(), close: step.close.bind(step) };
  };
}
