// Gathers the start of an input, and guesses from it.
import { binaryFormatOf } from "../../io/signatures.js";
import type { Settings } from "../../stream/settings.js";
import type { AutoRequest } from "../core/reading/reader-definition.js";
import { textToBytes } from "../../text/utf8.js";
import { Findings } from "./findings.js";
import { type Guess, guessRows } from "./guess.js";
import { sourceOf } from "./sources.js";
import { findTextFormat } from "./text/text-sample.js";
import type { SampleSource } from "./trial.js";

const TEXT_SAMPLE_SIZE = 1 << 18;

/** A binary format can be read only whole, and no more of a stream than this is held for that. */
const BINARY_SAMPLE_SIZE = 1 << 26;

export class Sampler {
  /** The unpacked chunks so far. */
  readonly chunks: (Buffer | string)[] = [];
  private size = 0;
  private binaryFormat: string | undefined;

  /** `file` reads the input from its start, if it is one that can be read again. */
  constructor(
    private readonly request: AutoRequest,
    private readonly name: string | undefined,
    private readonly file?: SampleSource,
  ) {}

  /** The sample has a fixed size, so that the guess does not depend on how the chunks were cut. */
  get isFull(): boolean {
    if (this.size <= TEXT_SAMPLE_SIZE) return false;
    this.binaryFormat ??= binaryFormatOf(this.bytes(TEXT_SAMPLE_SIZE));
    return (
      this.binaryFormat === undefined || this.file !== undefined || this.size > BINARY_SAMPLE_SIZE
    );
  }

  add(chunk: Buffer | string): void {
    this.chunks.push(chunk);
    this.size += Buffer.byteLength(chunk);
  }

  /** Is called when the sample is full, or the input has ended. */
  async guess(settings: Settings): Promise<Guess> {
    const { given, candidates } = this.request;
    const head = this.bytes(TEXT_SAMPLE_SIZE);
    const format = binaryFormatOf(head);
    const definition =
      candidates.length === 1
        ? candidates[0]
        : candidates.find((reader) => reader.format.name === format);
    if (!definition?.format.binary) {
      const findings = new Findings(given, this.name, !this.isFull);
      // Text that came as strings has been decoded already.
      const isDecoded = this.chunks.every((chunk) => typeof chunk === "string");
      const sample = isDecoded ? head.toString() : head;
      return guessRows(
        await findTextFormat(sample, candidates, findings, settings),
        findings,
        settings,
      );
    }
    const source = this.file ?? (this.isFull ? undefined : sourceOf(this.bytes(this.size), true));
    const choice = { definition, output: definition.format.name, isSurprise: false, source };
    return guessRows(choice, new Findings(given, this.name, true), settings);
  }

  private bytes(most: number): Buffer {
    const parts = this.chunks.map((chunk) =>
      typeof chunk === "string" ? textToBytes(chunk) : chunk,
    );
    return Buffer.concat(
      parts,
      Math.min(
        most,
        parts.reduce((size, part) => size + part.length, 0),
      ),
    );
  }
}
