// Node's timers, as far as the library uses them.

interface Timer {
  ref(): Timer;
  unref(): Timer;
  /** The browser's `clearTimeout` gets the number from this. */
  valueOf(): number;
}

export function setTimeout(callback: () => void, delay?: number): Timer {
  const id = self.setTimeout(callback, delay);
  const timer: Timer = { ref: () => timer, unref: () => timer, valueOf: () => id };
  return timer;
}

// A message arrives in the next turn of the event loop, while a timer may wait 4 ms.
const channel = new MessageChannel();
const waiting: (() => void)[] = [];
channel.port1.onmessage = () => waiting.shift()?.();

export function setImmediate(callback: (...args: unknown[]) => void, ...args: unknown[]): void {
  waiting.push(callback.bind(undefined, ...args));
  channel.port2.postMessage(undefined);
}
