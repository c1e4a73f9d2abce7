import type { Format } from "./core/format.js";
import { ParagraphScanner } from "./core/scanning/paragraph-scanner.js";
import * as read from "./core/reading/read-options.js";
import { reader } from "./core/reading/reader.js";
import { paragraphOf } from "./core/writing/paragraph.js";
import { writer } from "./core/writing/writer.js";

const format: Format = { name: "recutils", extensions: [".rec"] };

export const readRecutils = reader({
  name: "readRecutils",
  format,
  summary:
    "Reads GNU recutils files. A line that starts with `+` continues a value, and descriptors such as `%rec` are ordinary records.",
  options: { dedupeNames: read.lineOptions.dedupeNames },
  create: (options, context) => new RecutilsScanner(options, context),
});

export const writeRecutils = writer({
  name: "writeRecutils",
  format,
  summary: "Writes GNU recutils files: `Name: value` lines, and a blank line after each record.",
  options: {},
  create({ colors }) {
    const paragraph = paragraphOf(
      colors,
      (first, others) => ` ${[first, ...others].map(keepBackslash).join("\n+ ")}`,
    );
    return { row: (row) => (row.size === 0 ? "" : `${paragraph(row)}\n`) };
  },
});

/** A backslash at the end would swallow the next line, so it is given an empty one to join. */
function keepBackslash(line: string): string {
  return line.endsWith("\\") ? `${line}\\\n` : line;
}

class RecutilsScanner extends ParagraphScanner {
  /** The last line ended in a backslash, which joins the next one to it. */
  private isJoining = false;
  /** The last line was a name and a colon alone, so that its value starts on the next. */
  private isBare = false;

  protected override endsRecord(text: string, start: number, end: number): boolean {
    return !this.isJoining && super.endsRecord(text, start, end);
  }

  protected scanLine(text: string, start: number, end: number): void {
    const { isJoining, isBare } = this;
    const whole = text.slice(start, end);
    this.isJoining = whole.endsWith("\\");
    this.isBare = false;
    const line = this.isJoining ? whole.slice(0, -1) : whole;
    if (isJoining) this.continueField(line, whole);
    else if (line.startsWith("+")) this.continueField((isBare ? "" : "\n") + after(line, 0), whole);
    else this.startField(line);
  }

  private startField(line: string): void {
    const colon = this.colonOf(line);
    if (colon < 0) {
      this.isJoining = false;
      return;
    }
    this.addField(line.slice(0, colon), after(line, colon));
    this.isBare = colon === line.length - 1;
  }
}

/** What follows a colon or plus sign, and the one space that belongs to it. */
function after(line: string, mark: number): string {
  return line.slice(line[mark + 1] === " " ? mark + 2 : mark + 1);
}
