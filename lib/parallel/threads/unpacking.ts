// Unpacks a compressed file on a thread of its own, a little ahead of the thread that reads it.
import type { MessagePort, Worker } from "node:worker_threads";
import { MillraceError } from "../../errors/millrace-error.js";
import type { UnpackedInput } from "../../formats/read-files.js";
import { openInput } from "../../io/input.js";
import { type Packing, Unpacker } from "../../io/unpacker.js";
import { fromReport, toReport } from "../reports.js";
import type { Report } from "../task.js";
import { buffersIn } from "./buffers.js";
import { startThread } from "./thread.js";

/** How many chunks the thread may have ready. */
const CHUNKS_AHEAD = 64;

/** Without `bytes` it is the last. */
interface Delivery {
  readonly bytes?: Uint8Array;
  readonly bytesRead: number;
  readonly failure?: Report;
}

export class UnpackingThread implements UnpackedInput {
  bytesRead = 0;
  /** It settles once the thread has ended. */
  closed: Promise<unknown> | undefined;
  private readonly thread: Worker;
  private readonly ready: Delivery[] = [];
  private failure: Error | undefined;
  private onChange: (() => void) | undefined;

  constructor(script: string, name: string, packing: Packing) {
    this.thread = startThread(script, { kind: "unpack", name, packing }, (error) => {
      this.failure ??= error;
      this.onChange?.();
    });
    this.thread.on("message", (delivery: Delivery) => {
      this.ready.push(delivery);
      this.onChange?.();
    });
    for (let count = 0; count < CHUNKS_AHEAD; count++) this.thread.postMessage("more");
  }

  async next(): Promise<Buffer | undefined> {
    let delivery;
    while (!(delivery = this.ready.shift())) {
      if (this.failure) throw this.failure;
      // The thread keeps the process alive only while something waits for it.
      this.thread.ref();
      await new Promise<void>((resolve) => (this.onChange = resolve));
      this.thread.unref();
    }
    const { bytes, bytesRead, failure } = delivery;
    if (failure) throw fromReport(failure, { file: "", line: 0 });
    this.bytesRead = bytesRead;
    this.thread.postMessage("more");
    return bytes && Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  close(): void {
    this.closed ??= this.thread.terminate();
  }
}

/** Answers each message with a delivery. */
export function serveUnpacked(port: MessagePort, name: string, packing: Packing): void {
  const deliveries = deliveriesOf(name, packing);
  port.on("message", () => {
    void deliveries.next().then(({ value }) => {
      if (value) port.postMessage(value, buffersIn(value));
    });
  });
}

async function* deliveriesOf(name: string, packing: Packing): AsyncGenerator<Delivery, void> {
  const input = openInput(name);
  const unpacker = new Unpacker(packing);
  let bytesRead = 0;
  try {
    for (let isAtEnd = false; !isAtEnd;) {
      const chunk = await input.next();
      isAtEnd = chunk === undefined;
      bytesRead += chunk?.length ?? 0;
      for (const output of chunk ? unpacker.write(chunk) : unpacker.end()) {
        if (output instanceof Promise) await output;
        // A decoder may go on using its buffer, so a copy is moved.
        else yield { bytes: new Uint8Array(output as Buffer), bytesRead };
      }
    }
    yield { bytesRead };
  } catch (error) {
    if (!(error instanceof MillraceError)) throw error;
    yield { bytesRead, failure: toReport(error) };
  } finally {
    input.close();
  }
}
