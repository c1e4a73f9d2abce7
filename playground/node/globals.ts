// Node's globals. The build puts these in place wherever the worker's code names them.
import process from "node:process";

export { Buffer } from "./buffer.js";
export { setImmediate, setTimeout } from "./timers.js";
export { process };

// The package's own `nextTick` waits for a timer, which would slow every stream down.
Object.assign(process, {
  nextTick(callback: (...args: unknown[]) => void, ...args: unknown[]) {
    queueMicrotask(() => {
      callback(...args);
    });
  },
  uptime: () => performance.now() / 1000,
});
