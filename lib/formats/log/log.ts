import type Split2 from "split2";
import { badOption } from "../../errors/millrace-error.js";
import { Row } from "../../records/row.js";
import { TextChunk } from "../../records/text-chunk.js";
import * as type from "../../options/option-types.js";
import type { OptionType } from "../../options/options.js";
import { require } from "../../packages.js";
import type { Format } from "../core/format.js";
import { LineEnds } from "../core/scanning/line-ends.js";
import {
  groupsParser,
  type LineParser,
  LOG_PRESETS,
  type LogPreset,
  presetFor,
} from "./patterns.js";
import { NameTracker } from "../core/scanning/field-names.js";
import {
  commentPrefixOf,
  type CommonReadOptions,
  commonReadOptions,
} from "../core/reading/read-options.js";
import { type Boundary, type ReadContext, reader, type Scanner } from "../core/reading/reader.js";

const format: Format = { name: "log", extensions: [".log"] };

// `string & {}` keeps the presets' names among an editor's completions.
const pattern: OptionType<LogPreset | (string & {}) | RegExp, LineParser> = {
  placeholder: "pattern",
  parse: (word) => word,
  check(value) {
    if (typeof value !== "string" && !(value instanceof RegExp)) {
      throw type.mustBe("a regex or a preset", value);
    }
    const parser =
      typeof value === "string" && Object.hasOwn(LOG_PRESETS, value)
        ? LOG_PRESETS[value as LogPreset]
        : groupsParser(value);
    if (parser) return parser;
    const presets = Object.keys(LOG_PRESETS).join(", ");
    throw badOption(`must have named groups such as (?<level>\\w+), or be one of ${presets}`);
  },
};

export const readLog = reader({
  name: "readLog",
  format,
  summary:
    "Reads the lines of a log, by a preset or by a regex whose named groups become the fields.",
  options: {
    pattern: {
      type: pattern,
      required: true,
      help: "A regex with named groups, or `common` or `combined` for access logs, `syslog` for both `rfc3164` and `rfc5424`, or `logfmt`.",
    },
    skipBadRecords: {
      ...commonReadOptions.skipBadRecords,
      presets: { "--no-skip-bad-records": false },
      default: true,
    },
  },
  shortcuts: [
    {
      flag: "--ilog",
      placeholder: "pattern",
      help: "Reads a log, by a preset or by a regex with named groups.",
      apply: (word) => ({ format: format.name, pattern: word }),
    },
  ],
  create: (options, context) => new LogScanner(options, context),
});

class LogScanner implements Scanner {
  private readonly lines: string[] = [];
  private readonly lineEnds = new LineEnds(undefined);
  private readonly names = new NameTracker(true);
  private readonly splitter = (require("split2") as typeof Split2)(
    /\r\n|\r|\n/,
    (line: string) => void this.lines.push(line),
    { decodeStrings: false },
  );

  constructor(
    private readonly options: CommonReadOptions & { pattern: LineParser },
    private readonly context: ReadContext,
  ) {}

  /**
   * split2 is given whole lines only, and the unfinished one stays with the reader. split2 would
   * keep it where nobody can see it, but checkpoints and threads must know where a record starts.
   * It would also skip a line that is too long without a word, and take a CRLF that falls between
   * two chunks for two line ends.
   */
  scan(text: string, isLast: boolean): number {
    const start = this.lineEnds.begin(text);
    const lastLineEnd = Math.max(text.lastIndexOf("\n"), text.lastIndexOf("\r"));
    const end = Math.max(start, lastLineEnd + 1);
    if (end > start) {
      this.splitter.write(text.slice(start, end));
      this.lineEnds.skip(lastLineEnd);
    }
    if (isLast && end < text.length) this.lines.push(text.slice(end));

    const chunk = new TextChunk("", this.context.inference);
    for (const line of this.lines.splice(0)) {
      this.scanLine(line, chunk);
      this.context.line++;
    }
    return isLast ? text.length : end;
  }

  scanMessage(text: string): void {
    this.scanLine(text, new TextChunk("", this.context.inference));
  }

  boundary(): Boundary | undefined {
    return { delimiter: "\n", state: "" };
  }

  canSkipLine(): boolean {
    return true;
  }

  private scanLine(line: string, chunk: TextChunk): void {
    const { context, names, options } = this;
    const commentPrefix = commentPrefixOf(options);
    if (commentPrefix !== undefined && line.startsWith(commentPrefix)) {
      context.comment(line);
      return;
    }
    if (line.trim() === "") return;

    const firstField = chunk.size;
    names.startRecord();
    const matches = options.pattern(line, (name, text) => {
      names.add(name);
      chunk.addDecodedField(text);
    });
    if (matches) {
      context.emit(new Row(names.endRecord(), chunk, firstField), context.line);
      return;
    }
    const preset = presetFor(line);
    const otherwise = preset ? `, but it does match the preset ${preset}` : "";
    const reason = `the line does not match the pattern${otherwise}`;
    context.reject({ reason, line: context.line, text: line });
  }
}
