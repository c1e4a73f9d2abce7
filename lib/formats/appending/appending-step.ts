import { ioError } from "../../errors/io-error.js";
import { badOption } from "../../errors/millrace-error.js";
import type { Checkpointing } from "../../stream/barriers/barrier.js";
import { deriveHost } from "../../stream/host.js";
import { awaited, Batch, type Chunk, type Host, type Step, type Work } from "../../stream/step.js";
import { textToBytes } from "../../text/utf8.js";
import { CR, LF, QUOTE } from "../../values/characters.js";
import { chooseReader } from "../choice.js";
import { InputsStep } from "../core/reading/inputs-step.js";
import { shapeOfFields } from "../core/scanning/field-names.js";
import type { WriterChoice } from "../core/writing/writer.js";
import { WriterStep } from "../core/writing/writer-step.js";
import { type ExistingText, existingText } from "./existing-file.js";

/** Formats that go on under the header that is there. */
const ONE_TABLE = ["csv", "tsv"];

/** Formats that go on after a blank line, with a new header if they have one. */
const PARAGRAPHS = ["csvlite", "pprint", "markdown", "xtab", "dcf", "recutils"];

const LINES = ["jsonl", "dkvp", "dkvpx", "nidx"];

/** Refuses a format in which more records cannot follow the end of a file. */
export function checkAppendable(owner: string, { definition, options }: WriterChoice): void {
  const { name } = definition.format;
  const isKnown = [...ONE_TABLE, ...PARAGRAPHS, ...LINES].includes(name);
  const isUnlisted = name === "json" && options.list === false;
  if (isKnown || isUnlisted) return;
  throw badOption(
    `${owner}: records cannot be appended to a file of ${name}`,
    "Use a format with a record on each line, such as jsonl or csv.",
  );
}

/** A writer whose output fits on to what a file holds already. It looks at the file when it starts. */
export class AppendingStep implements Step {
  readonly checkpointing: Checkpointing<Chunk> = {
    hold: (barrier) => this.step.checkpointing.hold?.(barrier),
  };
  private step: WriterStep;
  private hasStarted = false;

  constructor(
    private readonly writer: WriterChoice,
    private readonly file: { readonly path: string; readonly isGzip: boolean },
    private readonly host: Host,
  ) {
    this.step = new WriterStep(writer, host);
  }

  *write(batch: Batch): Work<Chunk> {
    if (!this.hasStarted) yield* this.start();
    yield* this.step.write(batch);
  }

  *end(): Work<Chunk> {
    if (!this.hasStarted) yield* this.start();
    yield* this.step.end();
  }

  private *start(): Work<Buffer> {
    this.hasStarted = true;
    const { path, isGzip } = this.file;
    try {
      const existing = yield* awaited(existingText(path, isGzip, this.host.warn.bind(this.host)));
      if (existing) yield* this.continueFrom(existing);
    } catch (cause) {
      throw ioError("append to", path, cause);
    }
  }

  private *continueFrom(existing: ExistingText): Work<Buffer> {
    const { definition, options } = this.writer;
    const { name } = definition.format;
    const lineEnd = typeof options.recordSeparator === "string" ? options.recordSeparator : "\n";
    const isOneTable = ONE_TABLE.includes(name) && options.newHeaders !== true;
    const names =
      isOneTable && options.header === true
        ? yield* this.headerIn(yield* awaited(existing.start()), lineEnd)
        : undefined;

    const end = existing.end.toString("utf8");
    const isWhole = end.endsWith(/^\r?\n$/.test(lineEnd) ? "\n" : lineEnd);
    let joint = isWhole ? "" : lineEnd;
    if (!isWhole && name === "csv") {
      const separator = Buffer.from(String(options.separator)).at(-1);
      if (yield* awaited(endsInQuotes(existing.all(), separator))) joint = `"${joint}`;
    }
    const needsGap = PARAGRAPHS.includes(name) || (ONE_TABLE.includes(name) && !isOneTable);
    if (needsGap && options.header !== false && !end.endsWith(lineEnd + lineEnd)) joint += lineEnd;
    yield textToBytes(joint);

    this.step = new WriterStep({ definition, options: { ...options, bom: false } }, this.host);
    if (names) this.step.resume([true, { names, headerSize: names.length }]);
  }

  /** Reads the first line as a record without a header, so that the format's own reader unquotes it. */
  private *headerIn(
    start: Buffer,
    lineEnd: string,
  ): Generator<Promise<unknown>, readonly string[] | undefined> {
    const { definition, options } = this.writer;
    const reader = chooseReader({
      format: definition.format.name,
      separator: options.separator,
      recordSeparator: /^\r?\n$/.test(lineEnd) ? undefined : lineEnd,
      header: false,
      compression: "none",
    });
    // Warnings about how the file would be read are of no use to its writer.
    const host = deriveHost(this.host, { inputName: this.file.path, warn: () => undefined });
    const step = new InputsStep(reader, host);
    const text = Buffer.concat([start, textToBytes(lineEnd)]);
    for (let at = 0; at < text.length;) {
      const found = text.indexOf(lineEnd.slice(-1), at);
      const end = found < 0 ? text.length : found + 1;
      for (const output of step.write(text.subarray(at, end))) {
        if (!(output instanceof Batch)) yield output;
        else if (typeof output.items[0] === "object") {
          const [row] = output.items;
          const names = row.shape.names.map((_, position) => row.textAt(position));
          // Repeated names are numbered as a reader numbers them, so each column keeps its place.
          return shapeOfFields(names, true).names;
        }
      }
      at = end;
    }
    return undefined;
  }
}

/** Whether CSV stops inside a quoted field, which would swallow all that is added after it. */
async function endsInQuotes(
  chunks: AsyncIterable<Buffer>,
  separator: number | undefined,
): Promise<boolean> {
  let isQuoted = false;
  /** A quote is special at the start of a field, and right after the quote that seemed to close it. */
  let mayOpen = true;
  for await (const chunk of chunks) {
    for (const byte of chunk) {
      const toggles: boolean = byte === QUOTE && (isQuoted || mayOpen);
      if (toggles) isQuoted = !isQuoted;
      mayOpen = toggles || byte === separator || byte === LF || byte === CR;
    }
  }
  return isQuoted;
}
