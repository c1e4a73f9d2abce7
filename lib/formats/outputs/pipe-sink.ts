import { ioError } from "../../errors/io-error.js";
import { excerpt, MillraceError } from "../../errors/millrace-error.js";
import { type Child, endShell, startShell } from "../../io/shell.js";
import { awaited, type Work } from "../../stream/step.js";
import { bytesToText } from "../../text/utf8.js";
import type { OutputContext, Sink } from "./output.js";

/** After a failure, a command has this long to finish with what it was given. */
const GRACE_MS = 1000;

/** Feeds a shell command. What it writes is printed, in whole lines so that none splits a record. */
export class PipeSink implements Sink {
  private readonly child: Child;
  /** Settles when the command is over, with its failure if it had one. */
  private readonly outcome: Promise<MillraceError | undefined>;
  private received: Buffer[] = [];

  constructor(
    private readonly command: string,
    private readonly context: OutputContext,
  ) {
    this.child = this.start();
    this.outcome = new Promise((resolve) => {
      this.child.on("error", (cause) => {
        resolve(this.cannotRun(cause));
      });
      this.child.on("exit", (status, signal) => {
        resolve(status === 0 ? undefined : this.failed(signal ?? `status ${status}`));
      });
    });
    if (this.child.pid === undefined) throw this.cannotRun("no process could be started");
    // A command such as `head` may stop reading; only its status tells whether it failed.
    this.child.stdin.on("error", () => undefined);
    this.child.stdout.on("data", (chunk: Buffer) => this.received.push(chunk));
  }

  *write(bytes: Buffer): Work<never> {
    this.printWholeLines();
    if (this.child.exitCode !== null) yield* this.checkOutcome();
    yield new Promise((resolve) => this.child.stdin.write(bytes, resolve));
  }

  *end(): Work<never> {
    const { stdin, stdout } = this.child;
    stdin.end();
    // From here on the output is pulled, since a command such as `sort` gives all of it at once.
    stdout.removeAllListeners("data");
    const chunks = stdout[Symbol.asyncIterator]() as AsyncIterator<Buffer, undefined>;
    for (let chunk; (chunk = (yield* awaited(chunks.next())).value);) {
      this.received.push(chunk);
      this.printWholeLines();
    }
    this.print(Buffer.concat(this.received.splice(0)));
    yield* this.checkOutcome();
  }

  async abandon(rest: Iterable<Buffer>): Promise<void> {
    const { stdin, stdout } = this.child;
    const timer = setTimeout(() => {
      endShell(this.child, "SIGKILL");
    }, GRACE_MS);
    stdout.removeAllListeners("data").resume();
    stdin.end(Buffer.concat([...rest]));
    await this.outcome;
    clearTimeout(timer);
    stdin.destroy();
    stdout.destroy();
  }

  private start(): Child {
    try {
      return startShell(this.command, { env: this.context.settings.env });
    } catch (cause) {
      throw this.cannotRun(cause);
    }
  }

  private *checkOutcome(): Work<never> {
    const failure = yield* awaited(this.outcome);
    if (failure) throw failure;
  }

  private printWholeLines(): void {
    if (!this.received.some((chunk) => chunk.includes("\n"))) return;
    const bytes = Buffer.concat(this.received);
    const end = bytes.lastIndexOf("\n") + 1;
    this.received = [bytes.subarray(end)];
    this.print(bytes.subarray(0, end));
  }

  private print(bytes: Buffer): void {
    if (bytes.length > 0) this.context.print(bytesToText(bytes));
  }

  private cannotRun(cause: unknown): MillraceError {
    return ioError(`run ${excerpt(this.command)}`, undefined, cause);
  }

  private failed(how: string): MillraceError {
    return new MillraceError("IO_FAILED", `the command ${excerpt(this.command)} ended with ${how}`);
  }
}
