// A daemon to be killed. It notes each line that it takes, with its run and the time by two clocks.
import { appendFileSync } from "node:fs";
import { pipeline } from "node:stream/promises";
import { follow, readDkvp, writeBatches } from "millrace";

const [glob, checkpoint, output, run, every] = process.argv.slice(2);

// Ticks that a busy machine makes a process miss are not made up for, so they suit a spec.
let tick = 0;
setInterval(() => tick++, Number(every)).unref();

const source = follow(glob, { checkpoint, checkpointEvery: Number(every), interval: 10 });
process.once("SIGTERM", () => source.stop());
console.log("started");

const note = (records) => {
  const stamp = `${run} ${tick} ${Math.round(performance.now())}`;
  // A kill may cut a write short, so each starts a line of its own.
  appendFileSync(output, `\n${records.map(({ n }) => `${n} ${stamp};`).join("\n")}`);
};
await pipeline(source, readDkvp(), writeBatches(note, { size: 20, maxWait: 2 }));
