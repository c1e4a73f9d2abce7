// Keeps two daemons from sharing a checkpoint. Node has no `flock`, and the packages that lock by
// the age of a file alone would shut out a daemon that restarts right after a crash. So the lock
// file names its process, and the age counts only where that process cannot be seen.
import { readFileSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { ioError } from "../../errors/io-error.js";
import { MillraceError } from "../../errors/millrace-error.js";

export const RENEW_LOCK_MS = 2000;
const STALE_MS = 10_000;

interface Owner {
  readonly host: string;
  readonly pid: number;
  /** Tells the process from a later one with the same number. Only Linux has it. */
  readonly started: string | undefined;
  /** Its follower has ended, and only waits for the sinks. */
  readonly isEnding?: boolean | undefined;
}

export class CheckpointLock {
  private readonly path: string;
  private readonly owner: Owner & { readonly token: number };
  private text: string;
  private isEnding = false;

  constructor(private readonly checkpoint: string) {
    this.path = `${checkpoint}.lock`;
    const { pid } = process;
    this.owner = { host: hostname(), pid, started: startOf(pid), token: Math.random() };
    this.text = JSON.stringify(this.owner);
    this.guarded(() => {
      const other = this.read();
      if (other !== undefined && this.isHeldBy(ownerIn(other))) throw this.inUse(other);
      if (other !== undefined) rmSync(this.path, { force: true });
      this.create();
    });
  }

  /**
   * Touches the lock file to show that this process is alive, and returns whether it still owns the
   * lock.
   */
  renew(): boolean {
    return this.guarded(() => {
      const text = this.read();
      if (text === this.text) utimesSync(this.path, new Date(), new Date());
      else if (this.isEnding) return false;
      else if (text === undefined) this.create();
      else throw this.inUse(text);
      return true;
    });
  }

  /**
   * Lets a new follower in this process take the lock over. `pipeline` may report a failure before
   * this follower has closed, and its caller may start again at once.
   */
  offerToThisProcess(): void {
    if (!this.renew()) return;
    this.isEnding = true;
    this.text = JSON.stringify({ ...this.owner, isEnding: true });
    this.guarded(() => {
      writeFileSync(this.path, this.text, { flag: "r+" });
    });
  }

  release(): void {
    try {
      if (this.read() === this.text) rmSync(this.path);
    } catch {
      // A lock that is left behind counts for nothing once this process has ended.
    }
  }

  private create(): void {
    try {
      writeFileSync(this.path, this.text, { flag: "wx" });
    } catch (error) {
      throw codeOf(error) === "EEXIST" ? this.inUse(this.read() ?? "") : error;
    }
  }

  private read(): string | undefined {
    try {
      return readFileSync(this.path, "utf8");
    } catch (error) {
      if (codeOf(error) === "ENOENT") return undefined;
      throw error;
    }
  }

  private isHeldBy(owner: Owner | undefined): boolean {
    if (!owner) return false;
    const isOnThisHost = owner.host === hostname();
    if (isOnThisHost && owner.isEnding && owner.pid === process.pid) return false;
    if (isOnThisHost && owner.started !== undefined) return startOf(owner.pid) === owner.started;
    if (isOnThisHost && !isRunning(owner.pid)) return false;
    return Date.now() - statSync(this.path).mtimeMs < STALE_MS;
  }

  private inUse(text: string): MillraceError {
    const owner = ownerIn(text);
    const who = owner ? ` (process ${owner.pid} on ${owner.host})` : "";
    return new MillraceError("IO_FAILED", `the checkpoint is in use by another follower${who}`, {
      file: this.checkpoint,
      hint: "Stop that one, or give each follower a checkpoint of its own.",
    });
  }

  private guarded<T>(action: () => T): T {
    try {
      return action();
    } catch (cause) {
      throw ioError("write the checkpoint", this.checkpoint, cause);
    }
  }
}

function ownerIn(text: string): Owner | undefined {
  try {
    const { host, pid, started, isEnding } = JSON.parse(text) as Partial<Owner>;
    return typeof host === "string" && typeof pid === "number"
      ? { host, pid, started, isEnding }
      : undefined;
  } catch {
    // Its writer was killed before it had written anything.
    return undefined;
  }
}

/** The boot and the clock tick at which a running process started. */
function startOf(pid: number): string | undefined {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, "latin1");
    // The name of the program, in brackets, may have spaces. Field 3 is the state, and 22 the start.
    const [state, ...rest] = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
    if (state === "Z" || state === "X") return undefined;
    return `${readFileSync("/proc/sys/kernel/random/boot_id", "latin1").trim()}/${rest[18]}`;
  } catch {
    return undefined;
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}

function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException).code;
}
