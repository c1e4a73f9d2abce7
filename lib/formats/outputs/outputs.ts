import { statSync } from "node:fs";
import { mkdir } from "node:fs/promises";
import { resolve } from "node:path";
import type { Writable } from "node:stream";
import { ioError } from "../../errors/io-error.js";
import { excerpt, MillraceError } from "../../errors/millrace-error.js";
import { refuseUrlAsOutput } from "../../io/http/url.js";
import { InputGuard } from "../../io/input-guard.js";
import { SHELL_HINT } from "../../io/shell.js";
import { checkFile, notAllowed } from "../../sandbox/gate.js";
import type { Checkpointing } from "../../stream/barriers/barrier.js";
import { warnOfHolding } from "../../stream/barriers/verb-checkpointing.js";
import type { Settings } from "../../stream/settings.js";
import type { Work } from "../../stream/step.js";
import { refuseToAppend } from "../core/binary/appending.js";
import { currentDiversion } from "./diversion.js";
import { FileSinks } from "./file-sinks.js";
import { Output, type OutputContext, type Sink } from "./output.js";
import { PipeSink } from "./pipe-sink.js";
import { StreamSink } from "./stream-sink.js";
import type { WriterChoice } from "../core/writing/writer.js";

export type { Output };

export type OutputMode = "write" | "append" | "pipe";

/** Throws unless a command may be started. */
export function checkPipeAllowed(command: string, { allowShell, sandbox }: Settings): void {
  if (allowShell) return;
  if (sandbox) throw notAllowed(`piping to ${excerpt(command)}`);
  throw new MillraceError("SHELL_NOT_ALLOWED", `cannot pipe to ${excerpt(command)}`, {
    hint: SHELL_HINT,
  });
}

/**
 * The files, commands and streams that a verb writes to beside its own output. Writing is
 * synchronous and buffered; a verb calls `flush`, `end` and `close` from its hooks.
 */
export class Outputs {
  private readonly inputs = new InputGuard(() => this.context.pathsBeingRead());
  private readonly files = new FileSinks();
  private readonly diversion = currentDiversion();
  private readonly byName = new Map<string, Output>();
  /** Two names of one file must not overwrite each other. */
  private readonly byPath = new Map<string, Output>();
  private readonly byCommand = new Map<string, Output>();
  private readonly unfinished = new Set<Output>();
  private readonly changed = new Set<Output>();

  /** `writerFor` is asked when a target gets its first row. Only a file has a path. */
  constructor(
    private readonly context: OutputContext,
    private readonly writerFor: (path?: string) => WriterChoice,
  ) {}

  /** The output for a file or a command. It is created, even if nothing is written to it. */
  to(mode: OutputMode, name: string): Output {
    const known = mode === "pipe" ? this.byCommand : this.byName;
    let output = known.get(name);
    if (!output) {
      output = mode === "pipe" ? this.addPipe(name) : this.addFile(name, mode === "append");
      known.set(name, output);
    }
    return output;
  }

  /** Makes a folder for files to come, with those above it. */
  *makeFolder(path: string, mode: OutputMode): Work<never> {
    refuseUrlAsOutput(path);
    checkFile(path, this.context.settings.sandbox);
    if (mode === "write" && this.diversion?.takes(path)) return;
    yield mkdir(path, { recursive: true }).catch((cause: unknown) => {
      throw ioError("make the folder", path, cause);
    });
  }

  /** A new output for a stream of bytes. All but standard output and error are ended with it. */
  toStream(stream: Writable): Output {
    return this.add(new StreamSink(stream));
  }

  /** Writes what has been buffered, and prints what commands have said so far. */
  *flush(): Work<never> {
    for (const output of this.changed) {
      this.changed.delete(output);
      yield* output.flush();
      if (output.isFinished) this.unfinished.delete(output);
    }
    yield* this.files.flush();
  }

  /** Lets a checkpoint pass only what has been written. */
  get checkpointing(): Checkpointing {
    return {
      hold: () => {
        const holders = [...this.unfinished].filter((output) => output.holdsRows);
        if (holders.length === 0) return undefined;
        warnOfHolding("a side output", this.context.host, "Write a format such as jsonl or csv.");
        return () => holders.every((output) => output.isFinished);
      },
      commit: () => this.files.writeAll(),
    };
  }

  /** Finishes every file, and waits for every command. */
  *end(): Work<never> {
    for (const output of this.unfinished) output.finish();
    yield* this.flush();
    yield* this.files.writeAll();
  }

  /** Releases everything. After a failure, files still get the rows that had come through. */
  async close(): Promise<void> {
    await Promise.allSettled(Array.from(this.unfinished, (output) => output.abandon()));
    await this.files.close();
  }

  private addPipe(command: string): Output {
    checkPipeAllowed(command, this.context.settings);
    return this.add(new PipeSink(command, this.context));
  }

  private addFile(name: string, appends: boolean): Output {
    refuseUrlAsOutput(name);
    checkFile(name, this.context.settings.sandbox);
    const path = resolve(name);
    const output = this.byPath.get(path) ?? this.add(this.sinkFor(name, appends), name, appends);
    this.byPath.set(path, output);
    return output;
  }

  private sinkFor(name: string, appends: boolean): Sink {
    if (appends) return this.files.add(name, true);
    if (this.diversion?.takes(name)) return this.diversion.open(name);
    this.inputs.refuseToOverwrite(name);
    this.diversion?.noteReplaced(name);
    return this.files.add(name, false);
  }

  private add(sink: Sink, path?: string, appends = false): Output {
    const chooseWriter = (): WriterChoice => {
      const writer = this.writerFor(path);
      return appends && path !== undefined ? forAppending(writer, path) : writer;
    };
    const output = new Output(sink, chooseWriter, this.context, this.changed);
    this.unfinished.add(output);
    return output;
  }
}

/** A byte-order mark in the middle of a file would be read as part of a field. */
function forAppending(writer: WriterChoice, path: string): WriterChoice {
  refuseToAppend(writer, path);
  const skipsMark = writer.options.bom && hasContents(path);
  return skipsMark ? { ...writer, options: { ...writer.options, bom: false } } : writer;
}

function hasContents(path: string): boolean {
  try {
    return statSync(path).size > 0;
  } catch {
    // Any other fault than a missing file is reported when the file is opened.
    return false;
  }
}
