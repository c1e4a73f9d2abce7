// Ctrl-C and SIGTERM, for jobs that have something to do before they end.
import type { Readable } from "node:stream";

const SIGNALS = ["SIGINT", "SIGTERM"] as const;

/** With no listener left, a second signal ends the process at once. */
export function onFirstSignal(action: (signal: NodeJS.Signals) => void): () => void {
  const forget = (): void => {
    for (const signal of SIGNALS) process.off(signal, listener);
  };
  const listener = (signal: NodeJS.Signals): void => {
    forget();
    action(signal);
  };
  for (const signal of SIGNALS) process.on(signal, listener);
  return forget;
}

/** Does the work. A signal still ends the process, but only once the stage has tidied up. */
export async function closeOnSignal(stage: Readable, work: () => Promise<void>): Promise<void> {
  const forget = onFirstSignal((signal) => {
    const die = (): void => void process.kill(process.pid, signal);
    if (stage.closed) die();
    else stage.prependOnceListener("close", die).destroy();
  });
  try {
    await work();
  } finally {
    forget();
  }
}
