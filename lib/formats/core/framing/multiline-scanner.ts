import { MillraceWarning } from "../../../errors/millrace-error.js";
import type { Row } from "../../../records/row.js";
import type { Regex } from "../../../text/regex/regex.js";
import type { CommonReadOptions } from "../reading/read-options.js";
import type { BadRecord, ReadContext, Scanner } from "../reading/reader-definition.js";
import { LineEnds } from "../scanning/line-ends.js";

interface HeldRecord {
  readonly line: number;
  readonly first: string;
  readonly more: string[];
  size: number;
}

/** Gives a format's scanner the first line of each record, and adds the other lines to its row. */
export class MultilineScanner implements Scanner {
  private readonly lineEnds = new LineEnds(undefined);
  private readonly inner: Scanner;
  private readonly limit: number;
  private held: HeldRecord | undefined;
  /** The lines to add to the row that the inner scanner is reading, each after a line end. */
  private continuation = "";
  private hasWarned = false;

  constructor(
    private readonly start: Regex,
    options: CommonReadOptions,
    private readonly context: ReadContext,
    createInner: (context: ReadContext) => Scanner,
  ) {
    this.limit = Math.min(options.multilineLimit, options.maxRecordBytes);
    const overrides: Partial<ReadContext> = {
      emit: (row, line) => {
        context.emit(this.continued(row), line);
      },
      reject: (record: BadRecord) => {
        context.reject({ ...record, text: record.text + this.continuation });
      },
    };
    this.inner = createInner(
      new Proxy(context, {
        get: (_, name): unknown => Reflect.get(overrides, name) ?? Reflect.get(context, name),
      }),
    );
  }

  get heldFromLine(): number | undefined {
    return this.held?.line;
  }

  scan(text: string, isLast: boolean): number {
    const { lineEnds } = this;
    let start = lineEnds.begin(text);
    while (start < text.length) {
      const end = lineEnds.find(start);
      if (end === text.length && !isLast) break;
      this.takeLine(text.slice(start, end));
      this.context.line++;
      start = lineEnds.skip(end);
    }
    if (isLast) this.releaseHeld();
    return Math.min(start, text.length);
  }

  canSkipLine(): boolean {
    return true;
  }

  releaseHeld(): void {
    const { held } = this;
    if (!held) return;
    this.held = undefined;
    const more = held.more.slice(0, held.more.findLastIndex((line) => line.trim() !== "") + 1);
    this.read(held.first, held.line, more);
  }

  private takeLine(text: string): void {
    const { line } = this.context;
    const size = Buffer.byteLength(text) + 1;
    if (this.start.test(text)) {
      this.releaseHeld();
      this.held = { line, first: text, more: [], size };
      return;
    }
    if (this.held && this.held.size + size > this.limit) {
      this.warnOfLimit(this.held.line);
      this.releaseHeld();
    }
    if (this.held) {
      this.held.more.push(text);
      this.held.size += size;
    } else {
      // There is no record to add it to, so the line is read by itself. It may be a header, a
      // comment, a record or a bad record.
      this.read(text, line, []);
    }
  }

  private read(text: string, line: number, more: readonly string[]): void {
    const { context, inner } = this;
    const reached = context.line;
    context.line = line;
    this.continuation = more.map((added) => `\n${added}`).join("");
    // Each line is scanned as a last text, so that a broken one cannot run on into the next record.
    const whole = `${text}\n`;
    inner.scan(inner.prepare?.(whole, true) ?? whole, true);
    context.line = reached;
  }

  private continued(row: Row): Row {
    const last = row.size - 1;
    if (this.continuation !== "" && last >= 0) {
      row.setAt(last, row.textAt(last) + this.continuation);
    }
    return row;
  }

  private warnOfLimit(line: number): void {
    if (this.hasWarned) return;
    this.hasWarned = true;
    const reason = `the record has reached ${this.limit} bytes, so its other lines are read one by one`;
    const hint = "To allow more, use --multiline-limit (multilineLimit).";
    const details = { file: this.context.file.name, line, hint };
    this.context.warn(new MillraceWarning("LIMIT_EXCEEDED", reason, details));
  }
}
