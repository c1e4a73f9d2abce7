// The entry point of the web worker, in which the library runs so that it cannot freeze the page.
import type { Job, Report } from "../messages.js";
import { catalog } from "./catalog.js";
import { runJob } from "./job.js";

function report(message: Report): void {
  self.postMessage(message);
}

self.addEventListener("message", ({ data }: MessageEvent<Job>) => {
  void runJob(data, report).then((result) => {
    report({ kind: "result", result });
  });
});

report({ kind: "catalog", catalog: catalog() });
