import { execFileSync } from "node:child_process";
import { expect } from "chai";

const built = (path) => JSON.stringify(new URL(`../../build/${path}`, import.meta.url).href);

describe("a worker thread that is being ended", () => {
  it("keeps the process alive until it is gone, even if a message of its own comes first", () => {
    // The program blocks while the thread starts, so that its message of being ready is waiting.
    const program = `
      import { scriptPath } from ${built("packages.js")};
      import { ThreadExecutor } from ${built("parallel/threads/thread-executor.js")};
      const events = { onReady() {}, onFailure() {} };
      const executor = new ThreadExecutor(scriptPath("millrace-worker.cjs"), undefined, events);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2000);
      await executor.close();
      console.log("closed");`;
    const words = ["--input-type=module", "-e", program];
    expect(execFileSync(process.execPath, words, { encoding: "utf8" })).to.equal("closed\n");
  });
});
