// The progress bar of a long job.
import type { ClusterProgress } from "../../parallel/coordinator.js";
import { isTerminal } from "../environment.js";

export interface Progress {
  readonly bytes: number;
  /** It is 0 where the size of the input is not known. */
  readonly totalBytes: number;
  readonly records: number;
  readonly cluster?: ClusterProgress;
}

const DELAY_MS = 2000;
const INTERVAL_MS = 200;
const WIDEST_BAR = 30;
const CLEAR_LINE = "\r\x1b[K";

/** A step that reads files. */
interface Reading {
  readonly bytesRead: number;
  readonly totalBytes: number;
  readonly input: { readonly nr: number };
  readonly cluster?: ClusterProgress;
}

/** Follows how far the files of a job have been read, also through several stages in turn. */
export class Meter {
  private readonly readers: Reading[] = [];

  /** If `totalBytes` is left out, it is the sum of the sizes that the readers report. */
  constructor(private readonly totalBytes?: number) {}

  watch(reader: Reading): void {
    this.readers.push(reader);
  }

  read(): Progress {
    return {
      bytes: this.readers.reduce((sum, { bytesRead }) => sum + bytesRead, 0),
      totalBytes: this.totalBytes ?? this.readers[0].totalBytes,
      records: this.readers.reduce((sum, { input }) => sum + input.nr, 0),
      cluster: this.readers.at(-1)?.cluster,
    };
  }
}

/** Does the work, with a bar on standard error if it takes long and that is a terminal. */
export async function withProgressBar(meter: Meter, work: () => Promise<void>): Promise<void> {
  if (!isTerminal(process.stderr)) return work();
  const start = Date.now();
  let bar: Bar | undefined;
  const timer = setInterval(() => {
    const elapsed = Date.now() - start;
    if (elapsed < DELAY_MS) return;
    bar ??= new Bar();
    bar.draw(progressLine(meter.read(), elapsed / 1000, process.stderr.columns));
  }, INTERVAL_MS).unref();
  try {
    await work();
  } finally {
    clearInterval(timer);
    bar?.remove();
  }
}

/** The bar's line on the terminal. It is cleared whenever the job writes something else there. */
class Bar {
  private isShown = false;
  private readonly writeBar = process.stderr.write.bind(process.stderr);
  private readonly streams = [process.stderr, process.stdout].filter((stream) => stream.isTTY);

  constructor() {
    for (const stream of this.streams) {
      const write = stream.write.bind(stream) as (...args: unknown[]) => boolean;
      stream.write = (...args: unknown[]) => {
        this.clear();
        return write(...args);
      };
    }
  }

  draw(line: string): void {
    this.writeBar(CLEAR_LINE + line);
    this.isShown = true;
  }

  remove(): void {
    this.clear();
    for (const stream of this.streams) Reflect.deleteProperty(stream, "write");
  }

  private clear(): void {
    if (this.isShown) this.writeBar(CLEAR_LINE);
    this.isShown = false;
  }
}

/** A line that is shorter than `columns`, so that it never wraps. */
export function progressLine(progress: Progress, seconds: number, columns: number): string {
  const { bytes, totalBytes, records, cluster } = progress;
  const room = (columns || 80) - 1;
  const figures = cluster
    ? `${counted(cluster.parts, "part")} done, ${counted(cluster.workers, "worker")}, ${rounded(records)} records`
    : `${rounded(records)} records, ${rounded(records / seconds)} a second`;
  if (totalBytes === 0 || bytes === 0) return figures.slice(0, room);

  const share = Math.min(bytes / totalBytes, 1);
  const left = share < 1 ? `${duration(seconds / share - seconds)} left` : "finishing";
  const text = `${String(Math.floor(share * 100)).padStart(3)}%  ${figures}, ${left}`;
  // The width does not follow the text's, or the bar would jitter.
  const width = Math.min(WIDEST_BAR, room - (cluster ? 66 : 54));
  if (width < 5) return text.slice(0, room);
  return `[${"#".repeat(Math.floor(share * width)).padEnd(width, ".")}] ${text}`.slice(0, room);
}

function counted(count: number, noun: string): string {
  return `${rounded(count)} ${noun}${count === 1 ? "" : "s"}`;
}

function rounded(count: number): string {
  if (count >= 1e6) return `${(count / 1e6).toFixed(1)}M`;
  return count >= 1e4 ? `${Math.floor(count / 1e3)}k` : String(Math.floor(count));
}

function duration(seconds: number): string {
  return seconds < 90 ? `${Math.ceil(seconds)} s` : `${Math.round(seconds / 60)} min`;
}
