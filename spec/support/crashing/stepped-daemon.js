// A daemon to be killed, whose checkpoint timer fires only when its parent sends a message.
import { writeSync } from "node:fs";
import { Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { follow, readDkvp, writeBatches } from "millrace";

const [glob, checkpoint, sink] = process.argv.slice(2);

/** No other timer has this period, which is too long to pass in a spec. */
const CHECKPOINT_MS = 123_456_789;

const { setInterval } = globalThis;
globalThis.setInterval = (action, period) => {
  if (period === CHECKPOINT_MS) process.on("message", action);
  return setInterval(action, period);
};

const note = ({ n }) => void writeSync(1, `${n}\n`);
const SINKS = {
  writeBatches: () => writeBatches((records) => records.forEach(note), { size: 7, maxWait: 2 }),
  Writable: () =>
    new Writable({ objectMode: true, write: (record, _, done) => done(note(record)) }),
  "for await": () => async (records) => {
    for await (const record of records) note(record);
  },
};

const source = follow(glob, { checkpoint, checkpointEvery: CHECKPOINT_MS, interval: 5 });
await pipeline(source, readDkvp(), SINKS[sink]());
