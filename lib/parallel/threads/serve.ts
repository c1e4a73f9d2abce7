import { serveParts } from "./thread-executor.js";
import { type ThreadPurpose, loadThreads } from "./thread.js";
import { serveUnpacked } from "./unpacking.js";

/** What a worker thread runs. A rejection that nothing handles ends the thread with an error. */
export function serveThread(): void {
  const { parentPort } = loadThreads();
  const purpose = loadThreads().workerData as ThreadPurpose;
  if (!parentPort) throw new Error("this script is for worker threads");
  if (purpose.kind === "parts") serveParts(parentPort, purpose.plan);
  else serveUnpacked(parentPort, purpose.name, purpose.packing);
}
