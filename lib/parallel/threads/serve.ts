import { serveParts } from "./thread-executor.js";
import { type Duty, loadThreads } from "./thread.js";
import { serveUnpacked } from "./unpacking.js";

/** What a worker thread runs. A rejection that nothing handles ends the thread with an error. */
export function serveThread(): void {
  const { parentPort } = loadThreads();
  const duty = loadThreads().workerData as Duty;
  if (!parentPort) throw new Error("this script is for worker threads");
  if (duty.kind === "parts") serveParts(parentPort, duty.plan);
  else serveUnpacked(parentPort, duty.name, duty.packing);
}
