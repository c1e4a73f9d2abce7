import type { Writable } from "node:stream";
import { badOption } from "../errors/millrace-error.js";
import { chooseWriter } from "../formats/choice.js";
import { checkPipeAllowed, type Output, Outputs } from "../formats/outputs/outputs.js";
import { StreamSink } from "../formats/outputs/stream-sink.js";
import { toPlainRecord } from "../records/plain-records.js";
import type { PlainRecord } from "../records/plain-values.js";
import * as type from "../options/option-types.js";
import type { OptionType } from "../options/options.js";
import { verb, type VerbContext, type VerbLogic } from "../stream/verb.js";
import { outputFormat } from "./shared/format-options.js";

const target: OptionType<string | URL | Writable, string | Writable> = {
  placeholder: "file",
  parse: (word) => word,
  check(value) {
    if (value instanceof URL) return type.path.check(value);
    const isStream = typeof (Object(value) as Partial<Writable>).write === "function";
    if (typeof value === "string" || isStream) return value as string | Writable;
    throw type.mustBe("a path, a command or a writable stream", value);
  },
};

export const tee = verb({
  name: "tee",
  summary: "Writes the records to a file or a command, and also passes them on.",
  example: "tee copy.txt then count",
  formatOption: { name: "format", side: "output" },
  options: {
    to: {
      type: target,
      positional: true,
      required: true,
      help: "The file or the command. A program may also give a writable stream, which is ended with the stage, and in object mode gets records.",
    },
    format: {
      type: outputFormat,
      help: "The format to write: its name, or `{ format }` with a writer's options. The default comes from the file's extension, and is JSON Lines where there is no file.",
    },
    append: { type: type.toggle, flag: "-a", help: "Adds to the file instead of replacing it." },
    pipe: { type: type.toggle, flag: "-p", help: "Runs a shell command and writes to that." },
  },
  atMostOneOf: [["append", "pipe"]],
  splits: () => ({ whole: "writes a file" }),
  create({ to, format, append, pipe }, context) {
    if (typeof to !== "string") {
      if (append || pipe) throw badOption("tee: append and pipe do not go with a stream");
      if (to.writableObjectMode && !format) return teeRecords(to, context);
    } else if (pipe) {
      checkPipeAllowed(to, context.settings);
    }

    const path = pipe ? undefined : pathOf(to);
    const writer = chooseWriter(
      path === undefined ? { format: "jsonl", ...format } : { ...format },
      path,
    );
    const outputs = new Outputs(context, () => writer);
    // A stream is opened at once, since it may fail before the first record comes.
    let output: Output;
    if (typeof to !== "string") output = outputs.toStream(to);
    return {
      hasSideEffects: true,
      start() {
        if (typeof to === "string") {
          output = outputs.to(pipe ? "pipe" : append ? "append" : "write", to);
        }
        output.openFormatter();
      },
      row(row) {
        output.row(row.clone());
        context.emit(row);
      },
      holdsUntilEnd: false,
      checkpointing: outputs.checkpointing,
      pause: () => outputs.flush(),
      end: () => outputs.end(),
      close: () => outputs.close(),
    };
  },
});

function pathOf(to: string | Writable): string | undefined {
  if (typeof to === "string") return to;
  return "path" in to && typeof to.path === "string" ? to.path : undefined;
}

function teeRecords(stream: Writable, context: VerbContext): VerbLogic {
  const sink = new StreamSink(stream);
  const records: PlainRecord[] = [];
  return {
    hasSideEffects: true,
    row(row) {
      records.push(toPlainRecord(row.clone()));
      context.emit(row);
    },
    holdsUntilEnd: false,
    pause: () => sink.writeAll(records.splice(0)),
    end: () => sink.end(),
    close() {
      sink.abandon();
    },
  };
}
