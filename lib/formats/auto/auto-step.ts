import { locate } from "../../errors/millrace-error.js";
import { NOT_PACKED, Unpacker } from "../../io/unpacker.js";
import { awaited, type Batch, type Host, type Step, type Work } from "../../stream/step.js";
import { type InputStep, openReader } from "../core/reading/open-reader.js";
import type { AutoRequest, ReaderChoice } from "../core/reading/reader-definition.js";
import type { InputSetup } from "../core/reading/reader-step.js";
import { announce } from "./guess.js";
import { Sampler } from "./sampler.js";

export type AnyReaderStep = InputStep | AutoStep;

/** The step that reads one input, with or without the option `auto`. */
export function openAnyReader(reader: ReaderChoice, host: Host, setup: InputSetup): AnyReaderStep {
  return reader.auto ? new AutoStep(reader.auto, host, setup) : openReader(reader, host, setup);
}

/** Holds back the start of an input until it knows how to read it, and then reads it all. */
export class AutoStep implements Step {
  private readonly unpacker: Unpacker;
  private sampler: Sampler | undefined;
  private reader: InputStep | undefined;
  private isClosed = false;

  constructor(
    private readonly request: AutoRequest,
    private readonly host: Host,
    private readonly setup: InputSetup,
  ) {
    const isBinary = request.candidates.some(({ format }) => format.binary);
    this.unpacker = new Unpacker({ ...setup.packing, isBinary });
  }

  write(chunk: Buffer | string): Work<Batch> {
    return this.take(this.unpacker.write(chunk));
  }

  *end(): Work<Batch> {
    yield* this.take(this.unpacker.end());
    if (!this.reader) yield* this.startReading();
    yield* this.reader?.end() ?? [];
    this.close();
  }

  close(): void {
    this.isClosed = true;
    this.unpacker.close();
    this.reader?.close();
  }

  /** A stream that is piped in has no name until its first chunk comes. */
  private get name(): string | undefined {
    return this.setup.input.file?.name ?? this.host.inputName;
  }

  private *take(unpacked: Work<Buffer | string>): Work<Batch> {
    try {
      for (const chunk of unpacked) {
        if (chunk instanceof Promise) yield chunk;
        else if (this.reader) yield* this.reader.write(chunk);
        else {
          const sampler = (this.sampler ??= new Sampler(this.request, this.name));
          sampler.add(chunk);
          if (sampler.isFull) yield* this.startReading();
        }
      }
    } catch (error) {
      throw locate(error, { file: this.name });
    }
  }

  private *startReading(): Work<Batch> {
    const { host, request } = this;
    const sampler = this.sampler ?? new Sampler(request, this.name);
    this.sampler = undefined;
    const guess = yield* awaited(sampler.guess(host.settings));
    if (this.isClosed) return;
    announce(guess, host);
    request.onFormat?.({ input: guess.definition.format, output: guess.output });
    this.reader = openReader(guess.reader, host, { ...this.setup, packing: NOT_PACKED });
    for (const chunk of sampler.chunks) yield* this.reader.write(chunk);
  }
}
