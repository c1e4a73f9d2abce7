// Where print, dump, tee and emit write.
import { badOption } from "../../errors/millrace-error.js";
import { type OutputMode, Outputs } from "../../formats/outputs/outputs.js";
import { createFormatter } from "../../formats/core/writing/formatter.js";
import { OutputBuffer } from "../../formats/core/writing/output-buffer.js";
import type { Formatter, Text, WriterChoice } from "../../formats/core/writing/writer.js";
import type { Origin } from "../../records/origin.js";
import type { Row } from "../../records/row.js";
import type { Checkpointing } from "../../stream/barriers/barrier.js";
import type { Work } from "../../stream/step.js";
import { isNumeric } from "../../values/numbers.js";
import { textOf } from "../../text/text.js";
import { bytesToText, textToBytes } from "../../text/utf8.js";
import type { Value, ValueMap } from "../../values/value.js";
import type { RowTarget } from "./emitting.js";
import { environmentOf } from "./environment.js";
import { describe, failure } from "./failures.js";
import type { ProgramContext } from "./program-context.js";

export interface OutputTarget extends RowTarget {
  text(text: string): void;
}

export type WriterFor = (path?: string) => WriterChoice;

/** Standard output or error. Unlike a file it is written at once, in order with all else there. */
class StandardStream implements OutputTarget {
  private formatter: Required<Formatter> | undefined;
  private readonly buffer = new OutputBuffer();

  constructor(
    readonly text: (text: string) => void,
    private readonly openFormatter: () => Required<Formatter>,
  ) {}

  row(row: Row): void {
    const rest = (this.formatter ??= this.openFormatter()).row(row, this.buffer);
    this.write(bytesToText(this.buffer.take()));
    this.write(rest);
  }

  end(origin: Origin): void {
    if (this.formatter) this.write(this.formatter.end(origin));
  }

  private write(text: Text): void {
    for (const piece of typeof text === "string" ? [text] : text) {
      if (typeof piece !== "string") {
        const reason = "a binary format cannot be written among printed text";
        throw badOption(reason, "Redirect to a file, or give put a text format such as --ojson.");
      }
      if (piece) this.text(piece);
    }
  }
}

export class Redirects {
  readonly stdout: StandardStream;
  readonly stderr: StandardStream;
  private readonly outputs: Outputs;

  constructor(
    private readonly context: ProgramContext,
    env: ValueMap,
    writerFor: WriterFor,
  ) {
    const openFormatter = (): Required<Formatter> => createFormatter(writerFor(), context.host);
    const print = context.print.bind(context);
    this.stdout = new StandardStream(print, openFormatter);
    this.stderr = new StandardStream(
      (text) => process.stderr.write(textToBytes(text)),
      openFormatter,
    );
    const settings = {
      ...context.settings,
      /** A command sees what the program has assigned to `ENV` by the time it starts. */
      get env() {
        return environmentOf(env);
      },
    };
    const outputContext = {
      settings,
      host: context.host,
      print,
      pathsBeingRead: () => context.pathsBeingRead(),
      get origin() {
        return context.origin;
      },
    };
    this.outputs = new Outputs(outputContext, writerFor);
  }

  to(mode: OutputMode, name: Value): OutputTarget {
    if (name === "" || (typeof name !== "string" && !isNumeric(name))) {
      const expected = mode === "pipe" ? "a command" : "the name of a file";
      throw failure(`the redirect needs ${expected}, not ${describe(name)}`);
    }
    return this.outputs.to(mode, textOf(name));
  }

  get checkpointing(): Checkpointing {
    return this.outputs.checkpointing;
  }

  flush(): Work<never> {
    return this.outputs.flush();
  }

  end(): Work<never> {
    this.stdout.end(this.context.origin);
    this.stderr.end(this.context.origin);
    return this.outputs.end();
  }

  close(): Promise<void> {
    return this.outputs.close();
  }
}
